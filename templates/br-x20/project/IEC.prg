{% include "br-x20/prolog.xml" %}
<Program SubType="IEC" xmlns="http://br-automation.co.at/AS/Program">
  <Files>
    <File Description="Shows how to call the library {{ project.library.name }}">Main.st</File>
    <File Private="true">Variables.var</File>
  </Files>
</Program>
