<?xml version="1.0" encoding="UTF-8"?>
<command-list xmlns="urn:3gpp:ns:affiliationCommand:1.0">
  <affiliate>
    <group>sip:fire@mcptt.example.test</group>
  </affiliate>
  <de-affiliate>
    <group>sip:police@mcptt.example.test</group>
  </de-affiliate>
</command-list>
