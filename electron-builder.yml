appId: eigenmask
directories:
  buildResources: assets
icon: assets/icon.png
publish: null
files:
  - out/{main,preload,renderer,models,runtime}/**
  - assets/icon.png
  - LICENSE
  # What editors left in others' packages.
  - '!**/{.env,*~}'
  # Built with --enable-nonfree, so it may not be redistributed.
  - '!node_modules/@ffmpeg-installer/darwin-arm64/**'
  # Of its builds for browsers and GPUs, only the one for Node is used.
  - '!node_modules/onnxruntime-web/{docs,lib}/**'
  - '!node_modules/onnxruntime-web/dist/!(ort.node.min.*|ort-wasm-simd-threaded.mjs|ort-wasm-simd-threaded.wasm)'
extraResources:
  - from: out/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
# ffmpeg is started, and libraries and models are loaded, by path.
asarUnpack:
  - out/{models,runtime}/**
  - node_modules/{sharp,@img,@emnapi,@ffmpeg-installer,onnxruntime-web,onnxruntime-common}/**
afterPack: scripts/check-package.js
# Nobody may use the app's binary to run other code.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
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
  # Apple Silicon runs nothing unsigned. An ad-hoc signature has no team, which the hardened runtime would ask for.
  identity: '-'
  hardenedRuntime: false
win:
  target: nsis
nsis:
  # Only an installation for all users registers the file association.
  perMachine: true
