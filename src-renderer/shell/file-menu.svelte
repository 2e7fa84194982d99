<script lang="ts">
  import { isMac } from '../commands/chords';
  import { menuOf } from '../commands/menu-items';
  import MenuButton from '../controls/menu-button.svelte';
  import { getEditor } from '../state/editor.svelte';
  import { open } from '../commands/files';
  import { link } from '../state/link.svelte';
  import logo from '../../assets/icon.svg';

  const editor = getEditor();
  const MOST_RECENT = 5;

  const groups = $derived([
    ...menuOf(
      [
        ['open-folder', 'open-files', 'open-range', 'open-project'],
        ['save', 'save-as'],
        ['import-masks', 'import-masks-folder', 'import-partial-masks', 'export'],
        ['close'],
      ],
      editor,
    ),
    {
      heading: 'Recent projects',
      items: link.state.recent
        .slice(0, MOST_RECENT)
        .map(({ name, path }) => ({ label: name, action: () => open({ paths: [path] }) })),
    },
  ]);
</script>

<!-- On a Mac, the desktop app's File menu is at the top of the screen. -->
{#if !(link.isDesktop && isMac())}
  <MenuButton label="File" {groups}><img src={logo} alt="" width="26" height="26" /></MenuButton>
{/if}
