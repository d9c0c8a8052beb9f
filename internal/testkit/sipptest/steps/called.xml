{{/* Takes a call that the network ends, and then stops SIPp. It is the scenario for messages outside SIPp's own call. */}}
<recv request="INVITE"/>
<send><![CDATA[
SIP/2.0 100 Trying
{{template "response"}}
[last_To:]
Content-Length: 0
]]></send>
<send retrans="500"><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:];tag=callee[pid]
[last_Record-Route:]
{{template "contact"}}
Require: timer
Session-Expires: 1800;refresher=uas
Content-Type: application/sdp
Content-Length: [len]

{{template "media"}}
]]></send>
<recv request="ACK"/>
<recv request="BYE"/>
<send><![CDATA[
SIP/2.0 200 OK
{{template "response"}}
[last_To:]
Content-Length: 0
]]></send>
<nop><action><exec int_cmd="stop_now"/></action></nop>
