<?xml version="1.0"?>
<!-- A stream's description. The third channel has no label, and the fourth is not described at all. -->
<info>
  <name>Amplifier</name>
  <type>EEG</type>
  <channel_count>4</channel_count>
  <channel_format>int16</channel_format>
  <source_id>serial-17</source_id>
  <nominal_srate>250.0000000000000</nominal_srate>
  <hostname>lab</hostname>
  <desc>
    <channels>
      <channel><label>Cz</label><unit>microvolts</unit><type>EEG</type><scaling_factor>0.1</scaling_factor></channel>
      <channel><label>Herz &amp; Co</label><unit>millivolts</unit><type>ECG</type></channel>
      <channel><unit>g</unit><type>Misc</type></channel>
    </channels>
  </desc>
</info>
