<?xml version="1.0" encoding="UTF-8"?>
<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0">
  <mbms-listening-status>
    <mbms-listening-status>listening</mbms-listening-status>
    <general-purpose>true</general-purpose>
    <TMGI>0000a100f110</TMGI>
  </mbms-listening-status>
  <version>1</version>
</mcptt-mbms-usage-info>
