VAR CONSTANT
	OCPJ_AXIS_REACH : LREAL := 1.0E15; (* The farthest position that the axis is given [axis units] *)
END_VAR
{% include "adapter/reader-head.st" %}
VAR
	TaskInfo : RTInfo;
	ReadStatus : MC_ReadStatus;
	ReadInfo : MC_ReadAxisInfo;
	ReadPosition : MC_BR_ReadCyclicPosition;
{%- if is_endless %}
	ReadPeriod : MC_ReadParameter;
{%- endif %}
END_VAR
TaskInfo(enable := Enable);
CycleTime := UDINT_TO_LREAL(TaskInfo.cycle_time) / 1000000.0;

ReadStatus(Axis := Axis, Enable := Enable);
ReadInfo(Axis := Axis, Enable := Enable);
IsPowered := ReadStatus.Valid AND ReadInfo.Valid AND ReadInfo.PowerOn AND NOT ReadStatus.ErrorStop;
IsHomed := ReadInfo.IsHomed;

ReadPosition(Axis := Axis, Enable := IsPowered AND IsHomed, ValueSource := mcVALUE_SET);
Position := ReadPosition.CyclicPosition;
IsStanding := ReadStatus.StandStill AND ReadPosition.Valid;
{%- if is_endless %}

ReadPeriod(Axis := Axis, Enable := ReadPosition.Valid, ParameterNumber := mcPAR_AX_PERIOD);
Period := ReadPeriod.Value;
IsStanding := IsStanding AND ReadPeriod.Valid;
{%- endif %}

IF ReadStatus.Error THEN
	ErrorID := ReadStatus.ErrorID;
ELSIF ReadInfo.Error THEN
	ErrorID := ReadInfo.ErrorID;
{%- if is_endless %}
ELSIF ReadPeriod.Error THEN
	ErrorID := ReadPeriod.ErrorID;
{%- endif %}
ELSE
	ErrorID := SEL(ReadPosition.Error, 0, ReadPosition.ErrorID);
END_IF;
END_FUNCTION_BLOCK
{% include "adapter/follower-head.st" %}
VAR
	MoveCyclic : MC_BR_MoveCyclicPosition;
END_VAR
(* The setpoints are shaped already. The block's own limits stay 0, for those of the axis. *)
MoveCyclic.AdvancedParameters.DisableJoltLimitation := mcSWITCH_ON;
MoveCyclic(Axis := Axis, Enable := Follow, InterpolationMode := mcIPLM_DEFAULT, CyclicPosition := Position);

IsFollowing := MoveCyclic.Valid;
IsAborted := MoveCyclic.CommandAborted;
IsReleased := NOT MoveCyclic.Busy;
Error := MoveCyclic.Error;
ErrorID := MoveCyclic.ErrorID;
END_FUNCTION_BLOCK
