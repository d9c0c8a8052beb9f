<?xml version="1.0" encoding="UTF-8"?>
<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:carol@mcptt.example.test">
  <tuple id="urn:uuid:11111111-2222-4333-8444-555555555555">
    <status>
      <m:affiliation group="sip:fire@mcptt.example.test" status="affiliated" expires="2030-01-01T00:00:00Z"/>
    </status>
  </tuple>
  <m:p-id>p1</m:p-id>
</presence>
