<?xml version="1.0" encoding="UTF-8"?>
<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
  <Report ReportID="r" ReportType="Emergency">
    <TriggerId>t</TriggerId>
    <CurrentLocation>
      <CurrentServingEcgi type="Normal"><Ecgi>0010020101010101010101010101010101</Ecgi></CurrentServingEcgi>
      <NeighbouringEcgi type="Normal"><Ecgi>0010020101010101010101010101010101</Ecgi></NeighbouringEcgi>
      <MbmsSaId type="Normal"><SaId TriggerId="t">7</SaId></MbmsSaId>
      <MbsfnArea type="Normal"><MbsfnAreaId TriggerId="t">9</MbsfnAreaId></MbsfnArea>
      <CurrentCoordinate>
        <longitude type="Normal"><threebytes>13483787</threebytes></longitude>
        <latitude type="Normal"><threebytes>11545408</threebytes></latitude>
        <anyExt>
          <altitude type="Normal"><twobytes>-12</twobytes></altitude>
          <horizontalaccuracy type="Normal"><onebyteunsignedhalfrange>5</onebyteunsignedhalfrange></horizontalaccuracy>
          <verticalaccuracy type="Normal"><onebyteunsignedhalfrange>6</onebyteunsignedhalfrange></verticalaccuracy>
        </anyExt>
      </CurrentCoordinate>
      <anyExt>
        <locTimestamp>2024-05-17T09:30:00Z</locTimestamp>
        <FunctionalAlias>sip:carol@mcptt.example.test</FunctionalAlias>
      </anyExt>
    </CurrentLocation>
  </Report>
</location-info>
