<?xml version="1.0" encoding="UTF-8"?>
<conference-info xmlns="urn:ietf:params:xml:ns:conference-info" entity="sip:fire@mcptt.example.test">
  <users>
    <user entity="sip:carol@mcptt.example.test">
      <endpoint>
        <status>connected</status>
      </endpoint>
    </user>
  </users>
</conference-info>
