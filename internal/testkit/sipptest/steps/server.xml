{{/* The benchmark's peer: SIPp as the network, with 25 checks of the INVITE in call.xml. */}}
<recv request="INVITE"><action>
  <ereg regexp="^INVITE sip:mcptt-orig-part@mcptt\.example\.test SIP/2\.0" search_in="msg" check_it="true" assign_to="found"/>
  <ereg regexp="SIP/2\.0/UDP .*;branch=z9hG4bK" search_in="hdr" header="Via:" check_it="true" assign_to="found"/>
  <ereg regexp="[1-9][0-9]*" search_in="hdr" header="Max-Forwards:" check_it="true" assign_to="found"/>
  <ereg regexp="sip:scscf\.ims\.example\.test;lr" search_in="hdr" header="Route:" check_it="true" assign_to="found"/>
  <ereg regexp=";tag=.+" search_in="hdr" header="From:" check_it="true" assign_to="found"/>
  <ereg regexp="sip:mcptt-orig-part@" search_in="hdr" header="To:" check_it="true" assign_to="found"/>
  <ereg regexp="[0-9]+ INVITE" search_in="hdr" header="CSeq:" check_it="true" assign_to="found"/>
  <ereg regexp="\+g\.3gpp\.mcptt" search_in="hdr" header="Contact:" check_it="true" assign_to="found"/>
  <ereg regexp="\+g\.3gpp\.icsi-ref=.*;require;explicit" search_in="hdr" header="Accept-Contact:" check_it="true" assign_to="found"/>
  <ereg regexp="urn:urn-7:3gpp-service\.ims\.icsi\.mcptt" search_in="hdr" header="P-Preferred-Service:" check_it="true" assign_to="found"/>
  <ereg regexp="3GPP-E-UTRAN-(FDD|TDD)" search_in="hdr" header="P-Access-Network-Info:" check_it="true" assign_to="found"/>
  <ereg regexp="timer" search_in="hdr" header="Supported:" check_it="true" assign_to="found"/>
  <ereg regexp="[0-9]+" search_in="hdr" header="Session-Expires:" check_it="true" assign_to="found"/>
  <ereg regexp="mcpttp\.[0-9]+" search_in="hdr" header="Resource-Priority:" check_it="true" assign_to="found"/>
  <ereg regexp="multipart/mixed" search_in="hdr" header="Content-Type:" check_it="true" assign_to="found"/>
  <ereg regexp="m=audio [0-9]+ RTP/AVP" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="i=speech" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="a=rtpmap:[0-9]+ AMR-WB/16000" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="m=application [0-9]+ udp MCPTT" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="session-type.prearranged" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="mcpttURI.sip:group-a@mcptt\.example\.test" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="emergency-ind type=.Normal...mcpttBoolean.true" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="alert-ind type=.Normal...mcpttBoolean.true" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="mcpttString.urn:uuid:[0-9a-f-]+" search_in="body" check_it="true" assign_to="found"/>
  <ereg regexp="threebytes.[0-9]+" search_in="body" check_it="true" assign_to="found"/>
</action></recv>
<Reference variables="found"/>
<send retrans="500"><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:];tag=server[call_number]
Record-Route: <sip:[local_ip]:[local_port];lr>
{{template "contact"}};isfocus
Require: timer
Session-Expires: 1800;refresher=uac
Content-Type: application/sdp
Content-Length: [len]

{{template "media"}}
a=fmtp:MCPTT mc_priority=3

]]></send>
<recv request="ACK"/>
<recv request="BYE"/>
<send><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:]
Content-Length: 0

]]></send>
