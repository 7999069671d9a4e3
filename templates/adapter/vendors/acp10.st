VAR CONSTANT
	OCPJ_AXIS_REACH : LREAL := 2.0E9; (* Beyond this the axis halts, before its position outgrows a DINT [axis units] *)
	OCPJ_AXIS_LAST_WHOLE : LREAL := 2147483646.0; (* No position is sent beyond this [axis units] *)
	OCPJ_AXIS_LAST_FRACTION : LREAL := 0.99999994; (* The largest REAL below 1 *)
END_VAR
{% include "adapter/reader-head.st" %}
VAR
	TaskInfo : RTInfo;
	ReadStatus : MC_ReadStatus;
	ReadDrive : MC_BR_ReadDriveStatus;
	DriveStatus : MC_DRIVESTATUS_TYP; (* ReadDrive writes it *)
	ReadPosition : MC_BR_ReadCyclicPosition;
{%- if is_endless %}
	ReadPeriod : MC_ReadParameter;
{%- endif %}
END_VAR
TaskInfo(enable := Enable);
CycleTime := UDINT_TO_LREAL(TaskInfo.cycle_time) / 1000000.0;

ReadStatus(Axis := Axis, Enable := Enable);
ReadDrive(Axis := Axis, Enable := Enable, AdrDriveStatus := ADR(DriveStatus));
IsPowered := ReadStatus.Valid AND ReadDrive.Valid AND DriveStatus.ControllerStatus AND NOT ReadStatus.Errorstop;
IsHomed := DriveStatus.HomingOk;

(* ParID 0 is the set position. *)
ReadPosition(Axis := Axis, Enable := IsPowered AND IsHomed, ParID := 0);
Position := DINT_TO_LREAL(ReadPosition.CyclicPosition.Integer) + REAL_TO_LREAL(ReadPosition.CyclicPosition.Real);
IsStanding := ReadStatus.StandStill AND ReadPosition.Valid;
{%- if is_endless %}

ReadPeriod(Axis := Axis, Enable := ReadPosition.Valid, ParameterNumber := mcAXIS_PERIOD);
Period := REAL_TO_LREAL(ReadPeriod.Value);
IsStanding := IsStanding AND ReadPeriod.Valid;
{%- endif %}

IF ReadStatus.Error THEN
	ErrorID := UINT_TO_DINT(ReadStatus.ErrorID);
ELSIF ReadDrive.Error THEN
	ErrorID := UINT_TO_DINT(ReadDrive.ErrorID);
{%- if is_endless %}
ELSIF ReadPeriod.Error THEN
	ErrorID := UINT_TO_DINT(ReadPeriod.ErrorID);
{%- endif %}
ELSE
	ErrorID := SEL(ReadPosition.Error, 0, UINT_TO_DINT(ReadPosition.ErrorID));
END_IF;
END_FUNCTION_BLOCK
{% include "adapter/follower-head.st" %}
VAR
	MoveCyclic : MC_BR_MoveCyclicPositionExt;
	Bounded : LREAL; (* Position, as far as a DINT holds it [axis units] *)
	Whole : DINT; (* Bounded, rounded down [axis units] *)
END_VAR
Bounded := LIMIT(-OCPJ_AXIS_LAST_WHOLE, Position, OCPJ_AXIS_LAST_WHOLE);
Whole := LREAL_TO_DINT(Bounded);
IF DINT_TO_LREAL(Whole) > Bounded THEN
	Whole := Whole - 1;
END_IF;
MoveCyclic.CyclicPosition.Integer := Whole;
(* A fraction that rounds up to 1 could lie outside the axis's period. *)
MoveCyclic.CyclicPosition.Real := LREAL_TO_REAL(MIN(Bounded - DINT_TO_LREAL(Whole), OCPJ_AXIS_LAST_FRACTION));

(* The setpoints are shaped already. The block's own limits stay 0, for those of the axis. *)
MoveCyclic.AdvancedParameters.DisableJoltTime := TRUE;
MoveCyclic(Axis := Axis, Enable := Follow, InterpolationMode := mcIPL_QUADRATIC);

IsFollowing := MoveCyclic.Valid;
IsAborted := MoveCyclic.CommandAborted;
IsReleased := NOT MoveCyclic.Busy;
Error := MoveCyclic.Error;
ErrorID := UINT_TO_DINT(MoveCyclic.ErrorID);
END_FUNCTION_BLOCK
