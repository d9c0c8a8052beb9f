# The simulator works these out from the message, once for the tables and the server. docs/templates.md lists their values.
id: classes
title: What kind of request or call a message is
values:
  procedure: what the request is for
  service: the service that the request belongs to
  call-type: the type of the call
