<?xml version="1.0" encoding="UTF-8"?>
<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" xmlns:s="urn:3gpp:mcsSettings:1.0">
  <entity id="urn:uuid:11111111-2222-4333-8444-555555555555">
    <isb-settings>
      <incoming-session-barring active="false"/>
    </isb-settings>
    <am-settings>
      <answer-mode>manual</answer-mode>
    </am-settings>
    <s:selected-user-profile-index>
      <s:user-profile-index>2</s:user-profile-index>
    </s:selected-user-profile-index>
  </entity>
</poc-settings>
