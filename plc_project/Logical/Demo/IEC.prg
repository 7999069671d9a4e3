<?xml version="1.0" encoding="utf-8"?>
<?AutomationStudio FileVersion="4.9"?>
<Program SubType="IEC" xmlns="http://br-automation.co.at/AS/Program">
  <Files>
    <File Description="Shows how to call the library OcpJ">Main.st</File>
    <File Private="true">Variables.var</File>
  </Files>
</Program>
