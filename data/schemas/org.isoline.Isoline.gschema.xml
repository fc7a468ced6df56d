<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.isoline.Isoline" path="/org/isoline/Isoline/">
    <key name="settings-version" type="u">
      <default>1</default>
      <summary>Version of the meaning of all Isoline's keys</summary>
    </key>
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Width of a new window</summary>
    </key>
    <key name="window-height" type="i">
      <default>720</default>
      <summary>Height of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>true</default>
      <summary>Whether a new window fills the screen</summary>
    </key>
    <key name="side-panel" type="b">
      <default>true</default>
      <summary>Whether the side panel shows</summary>
    </key>
    <key name="panel" type="s">
      <default>'patient'</default>
      <summary>The side panel in front</summary>
    </key>
    <key name="appearance" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark colours</summary>
    </key>
    <key name="detector" type="s">
      <choices>
        <choice value="multilead"/>
        <choice value="pan-tompkins"/>
        <choice value="moving-average"/>
      </choices>
      <default>'multilead'</default>
      <summary>The beat detector</summary>
    </key>
    <key name="recent-files" type="aay">
      <default>[]</default>
      <summary>Paths opened lately, the newest first</summary>
    </key>
    <key name="reader-name" type="s">
      <default>''</default>
      <summary>The name last used to confirm a report</summary>
    </key>
    <key name="export-ending" type="s">
      <default>'scp'</default>
      <summary>The format last exported</summary>
    </key>
  </schema>
</schemalist>
