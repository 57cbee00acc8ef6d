<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/rsview">
    <file>dialogs/capture-dialog.ui</file>
    <file>dialogs/compare-window.ui</file>
    <file>dialogs/find-dialog.ui</file>
    <file>dialogs/manual-window.ui</file>
    <file>dialogs/question.ui</file>
    <file>dialogs/reading-dialog.ui</file>
    <file>frames/byte-view.ui</file>
    <file>frames/field-tree.ui</file>
    <file>frames/frame-list.ui</file>
    <file>panels/cause-card.ui</file>
    <file>panels/conformance-panel.ui</file>
    <file>panels/diagnosis-panel.ui</file>
    <file>panels/stats-panel.ui</file>
    <file>send/command-form.ui</file>
    <file>send/composer.ui</file>
    <file>send/job-bar.ui</file>
    <file>send/send-history.ui</file>
    <file>send/send-panel.ui</file>
    <file>timeline/timeline.ui</file>
    <file>widgets/port-chooser.ui</file>
    <file>widgets/protocol-chooser.ui</file>
    <file>window/banner.ui</file>
    <file>window/start-page.ui</file>
    <file>window/window.ui</file>
    <file>workspace/filter-bar.ui</file>
    <file>workspace/status-bar.ui</file>
    <file>workspace/workspace.ui</file>
    <file compressed="true">manual.ini</file>
    <file alias="style.css">data/style.css</file>
  </gresource>
  <gresource prefix="/rsview/icons/scalable/apps">
    <file alias="rsview-rx-symbolic.svg">data/rsview-rx-symbolic.svg</file>
    <file alias="rsview-tx-symbolic.svg">data/rsview-tx-symbolic.svg</file>
    <file alias="rsview.svg">data/rsview.svg</file>
  </gresource>
</gresources>
