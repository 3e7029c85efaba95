<?xml version="1.0"?>
<!-- The wire layout of the one message that is needed from ArduPilot's own dialect, ardupilotmega. -->
<mavlink>
  <enums>
    <enum name="EKF_STATUS_FLAGS" bitmask="true">
      <entry value="1" name="EKF_ATTITUDE"/>
      <entry value="2" name="EKF_VELOCITY_HORIZ"/>
      <entry value="4" name="EKF_VELOCITY_VERT"/>
      <entry value="8" name="EKF_POS_HORIZ_REL"/>
      <entry value="16" name="EKF_POS_HORIZ_ABS"/>
      <entry value="32" name="EKF_POS_VERT_ABS"/>
      <entry value="64" name="EKF_POS_VERT_AGL"/>
      <entry value="128" name="EKF_CONST_POS_MODE"/>
      <entry value="256" name="EKF_PRED_POS_HORIZ_REL"/>
      <entry value="512" name="EKF_PRED_POS_HORIZ_ABS"/>
      <entry value="1024" name="EKF_UNINITIALIZED"/>
      <entry value="32768" name="EKF_GPS_GLITCHING"/>
    </enum>
  </enums>
  <messages>
    <message id="193" name="EKF_STATUS_REPORT">
      <field type="uint16_t" name="flags" enum="EKF_STATUS_FLAGS"/>
      <field type="float" name="velocity_variance"/>
      <field type="float" name="pos_horiz_variance"/>
      <field type="float" name="pos_vert_variance"/>
      <field type="float" name="compass_variance"/>
      <field type="float" name="terrain_alt_variance"/>
      <extensions/>
      <field type="float" name="airspeed_variance"/>
    </message>
  </messages>
</mavlink>
