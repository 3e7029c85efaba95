-- rccm's watchdog for ArduCopter. Save it as APM/scripts/rccm-watchdog.lua, set SCR_ENABLE to 1, and reboot.
--
-- When attitude setpoints stop, ArduCopter stays in GUIDED, level, and blows away with the wind. This script then selects BRAKE,
-- or LAND if the vehicle is on the ground or has no position. It acts only in GUIDED, and only after such setpoints have come.
--
-- All scripts share one queue of received MAVLink messages, so run no other script that reads it.

local SET_ATTITUDE_TARGET = 82
local GUIDED, LAND, BRAKE = 4, 9, 17
local CRITICAL = 2

local POLL_MS = 50
local SILENCE_MS = 300 -- The service stops for good after 250, so it never resumes behind our back.
local SIGN_MS = 500
local QUEUE = 5

-- Where the three bytes of the message's number lie in a mavlink_message_t.
local MESSAGE_ID_AT = 10

local heard_at = nil
local signed_at = millis()

local function setpoint_arrived()
    local arrived = false
    for _ = 1, QUEUE do
        local message = mavlink:receive_chan()
        if not message then
            break
        end
        arrived = arrived or string.unpack("<I3", message, MESSAGE_ID_AT) == SET_ATTITUDE_TARGET
    end
    return arrived
end

local function update()
    local now = millis()
    if setpoint_arrived() then
        heard_at = now
    end

    if vehicle:get_mode() ~= GUIDED or not arming:is_armed() then
        heard_at = nil
    elseif heard_at and now - heard_at >= SILENCE_MS then
        gcs:send_text(CRITICAL, "rccm watchdog: setpoints stopped")
        if not (vehicle:get_likely_flying() and vehicle:set_mode(BRAKE)) then
            vehicle:set_mode(LAND)
        end
    end

    -- Preflight listens for this sign. A script that starts later clears the subscription, so that is renewed first.
    if now - signed_at >= SIGN_MS then
        signed_at = now
        mavlink:register_rx_msgid(SET_ATTITUDE_TARGET)
        gcs:send_named_float("rccm_wdog", 1)
    end

    return update, POLL_MS
end

mavlink:init(QUEUE, QUEUE)
return update()
