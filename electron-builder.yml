appId: eigenmask
directories:
  buildResources: assets
icon: assets/icon.png
publish: null
files:
  - out/{main,preload,renderer}/**
  - assets/icon.png
  - LICENSE
# ffmpeg is started, and sharp's libraries are loaded, by path.
asarUnpack:
  - node_modules/{sharp,@img,@emnapi,@ffmpeg-installer}/**
# sharp comes built for Node-API, which Electron shares.
npmRebuild: false
fileAssociations:
  - ext: eigenmask
    name: Eigenmask project
    description: Eigenmask project
    mimeType: application/x-eigenmask
    role: Editor
    rank: Owner
linux:
  target: AppImage
  category: Graphics
  synopsis: Segment and track objects in video
  syncDesktopName: true
mac:
  target: dmg
  category: public.app-category.video
win:
  target: nsis
nsis:
  # Only an installation for all users registers the file association.
  perMachine: true
