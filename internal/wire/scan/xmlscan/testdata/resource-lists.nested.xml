<?xml version="1.0" encoding="UTF-8"?>
<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists" xmlns:cp="urn:ietf:params:xml:ns:copycontrol">
  <list>
    <display-name>Crew</display-name>
    <list>
      <entry uri="sip:fire@mcptt.example.test"/>
    </list>
    <entry uri="sip:carol@mcptt.example.test" cp:copyControl="to">
      <display-name xml:lang="en">Carol</display-name>
    </entry>
  </list>
</resource-lists>
