{% include "br-x20/prolog.xml" %}
<SwConfiguration CpuAddress="SL1" xmlns="http://br-automation.co.at/AS/SwConfiguration">
  <TaskClass Name="Cyclic#1">
    <Task Name="{{ project.program }}" Source="{{ project.program }}.prg" Memory="UserROM" Language="IEC" Debugging="true" />
  </TaskClass>
  {%- for class in 2..=8 %}
  <TaskClass Name="Cyclic#{{ class }}" />
  {%- endfor %}
  <Libraries>
    {%- for library in project.libraries %}
    <LibraryObject Name="{{ library.name }}" Source="Libraries.{{ library.name }}.lby" Memory="UserROM" Language="IEC" Debugging="true" />
    {%- endfor %}
  </Libraries>
</SwConfiguration>
