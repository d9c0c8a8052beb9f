<?xml version="1.0" encoding="UTF-8"?>
<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0">
  <announcement>
    <TMGI>0000a100f110</TMGI>
    <QCI>65</QCI>
    <mbms-service-areas>
      <mbms-service-area-id>0007</mbms-service-area-id>
    </mbms-service-areas>
    <GPMS>2</GPMS>
  </announcement>
  <announcement>
    <TMGI>0000a2</TMGI>
  </announcement>
  <version>1</version>
</mcptt-mbms-usage-info>
