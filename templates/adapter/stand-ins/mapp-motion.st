(* After McAxis and McBase 6.2. Axis is a REFERENCE TO McAxisType there, which takes an address. *)
TYPE
	McAdvMoveCycParType : STRUCT DisableJoltLimitation : DINT; END_STRUCT;
END_TYPE
VAR_GLOBAL CONSTANT
	mcVALUE_SET : DINT := 0;
	mcIPLM_DEFAULT : DINT := 0;
	mcSWITCH_ON : DINT := 1;
	mcHOMING_DEFAULT : DINT := 140;
	mcPAR_AX_PERIOD : DINT := 1008;
END_VAR

FUNCTION_BLOCK MC_ReadStatus
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error, ErrorStop, StandStill : BOOL; ErrorID : DINT; END_VAR
StandInAxis := StandInIndex(Axis);
ErrorID := StandInError(Axis, Enable);
Error := ErrorID <> 0;
Valid := Enable AND NOT Error;
ErrorStop := Valid AND StandInDrive[StandInAxis].Fault <> 0;
StandStill := Valid AND StandInIsStanding();
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ReadAxisInfo
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error, PowerOn, IsHomed : BOOL; ErrorID : DINT; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0;
PowerOn := Valid AND StandInDrive[StandInAxis].IsPowered;
IsHomed := Valid AND StandInDrive[StandInAxis].IsHomed;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_BR_ReadCyclicPosition
VAR_INPUT Axis : UDINT; Enable : BOOL; ValueSource : DINT; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorID : DINT; CyclicPosition : LREAL; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0 AND ValueSource = mcVALUE_SET AND StandInDrive[StandInAxis].ReportIsValid;
CyclicPosition := SEL(Valid, 0.0, StandInDrive[StandInAxis].ReportedPosition);
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ReadParameter
VAR_INPUT Axis : UDINT; Enable : BOOL; ParameterNumber : DINT; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorID : DINT; Value : LREAL; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0 AND ParameterNumber = mcPAR_AX_PERIOD;
Value := SEL(Valid, 0.0, StandInDrive[StandInAxis].Period);
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_BR_MoveCyclicPosition
VAR_INPUT
	Axis : UDINT;
	Enable : BOOL;
	InterpolationMode : DINT;
	AdvancedParameters : McAdvMoveCycParType;
	CyclicPosition : LREAL;
END_VAR
VAR_OUTPUT Valid, Busy, CommandAborted, Error : BOOL; ErrorID : DINT; END_VAR
VAR Core : StandInFollowing; END_VAR
StandInAxis := StandInIndex(Axis);
Core(
	Enable := Enable,
	Position := CyclicPosition,
	Delay := STAND_IN_DELAY,
	IsWellSet := StandInError(Axis, TRUE) = 0 AND AdvancedParameters.DisableJoltLimitation = mcSWITCH_ON);
Valid := Core.Valid;
Busy := Core.Busy;
CommandAborted := Core.CommandAborted;
Error := Core.Error;
ErrorID := Core.ErrorID;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_Home
VAR_INPUT Axis : UDINT; Execute : BOOL; HomingMode : DINT; END_VAR
StandInAxis := StandInIndex(Axis);
StandInDrive[StandInAxis].IsHomed := StandInDrive[StandInAxis].IsHomed OR (Execute AND StandInError(Axis, TRUE) = 0 AND StandInIsStanding());
END_FUNCTION_BLOCK
