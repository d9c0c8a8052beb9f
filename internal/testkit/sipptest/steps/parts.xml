{{/* What the SIPp scenarios share. Each other file here is a run of steps; a test joins them into a scenario. */}}

{{define "via"}}Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
Max-Forwards: 70{{end}}

{{define "contact"}}Contact: <sip:sipp@[local_ip]:[local_port];transport=[transport]>;audio;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"{{end}}

{{define "to-server"}}Route: <sip:[remote_ip]:[remote_port];lr>, <sip:scscf.ims.example.test;lr>
From: <{{.Identity}}>;tag=sipp[pid]
P-Preferred-Identity: <{{.Identity}}>
P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=00101000a0000b01{{end}}

{{define "accept-contact"}}Accept-Contact: *;+g.3gpp.mcptt;require;explicit, *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit{{end}}

{{define "response"}}[last_Via:]
[last_From:]
[last_Call-ID:]
[last_CSeq:]{{end}}

{{define "client-id"}}<mcptt-client-id type="Normal"><mcpttString>urn:uuid:5199c11e-0000-4000-8000-000000000001</mcpttString></mcptt-client-id>{{end}}

{{define "media"}}v=0
o=sipp 1 1 IN IP[local_ip_type] [local_ip]
s=-
c=IN IP[local_ip_type] [local_ip]
b=AS:41
t=0 0
m=audio [media_port] RTP/AVP 99
i=speech
b=AS:41
b=RS:0
b=RR:1500
a=rtpmap:99 AMR-WB/16000
a=fmtp:99 mode-change-capability=2; max-red=0
a=ptime:20
a=maxptime:240
m=application [floor_port] udp MCPTT{{end}}

{{define "whereabouts"}}<CurrentLocation>
<CurrentServingEcgi type="Normal"><Ecgi>0010010000000000000000101100000001</Ecgi></CurrentServingEcgi>
<NeighbouringEcgi type="Normal"><Ecgi>0010010000000000000000101100000010</Ecgi></NeighbouringEcgi>
<CurrentCoordinate>
<longitude type="Normal"><threebytes>624000</threebytes></longitude>
<latitude type="Normal"><threebytes>4890000</threebytes></latitude>
</CurrentCoordinate>
</CurrentLocation>{{end}}
