<?xml version="1.0" encoding="UTF-8"?>
<filter-set xmlns="urn:ietf:params:xml:ns:simple-filter">
  <ns-bindings>
    <ns-binding prefix="p" urn="urn:ietf:params:xml:ns:pidf"/>
  </ns-bindings>
  <filter id="f">
    <what>
      <include>//p:tuple[@id="urn:uuid:11111111-2222-4333-8444-555555555555"]</include>
    </what>
  </filter>
</filter-set>
