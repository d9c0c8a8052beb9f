{{/* Keeps SIPp running until another scenario stops it. */}}
<pause milliseconds="50000"/>
