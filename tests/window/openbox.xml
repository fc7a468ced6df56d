<?xml version="1.0" encoding="UTF-8"?>
<!-- One unused binding each replaces the defaults, so that all input reaches the program. -->
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <focus><focusNew>yes</focusNew></focus>
  <desktops><number>1</number></desktops>
  <applications><application class="*"><focus>yes</focus></application></applications>
  <keyboard><keybind key="W-F12"><action name="Focus"/></keybind></keyboard>
  <mouse>
    <context name="Desktop">
      <mousebind button="Left" action="Press"><action name="Focus"/></mousebind>
    </context>
  </mouse>
</openbox_config>
