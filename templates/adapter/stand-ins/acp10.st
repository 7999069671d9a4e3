(* After Acp10_MC 5.17. RealPart stands for the member Real, and AddressOf for ADR. *)
TYPE
	MC_CYCLIC_POSITION : STRUCT Integer : DINT; RealPart : REAL; END_STRUCT;
	MC_CYCLIC_POSITION_REF : STRUCT Integer : DINT; RealPart : REAL; END_STRUCT;
	MC_ADVANCED_MOVE_CYC_REF : STRUCT DisableJoltTime : BOOL; END_STRUCT;
	MC_DRIVESTATUS_TYP : STRUCT ControllerStatus : BOOL; HomingOk : BOOL; END_STRUCT;
END_TYPE
VAR_GLOBAL
	StandInHasNoChannel : BOOL; (* POWERLINK has no broadcast channel ACP10_MC_BROADCAST *)
END_VAR
VAR_GLOBAL CONSTANT
	STAND_IN_NO_CHANNEL : DINT := 29298;
	mcHOME_DEFAULT : UINT := 0;
	mcIPL_QUADRATIC : UINT := 2;
	mcAXIS_PERIOD : INT := 1008;
END_VAR

(* Nothing can be written through an address here, so taking it fills the structure. *)
FUNCTION AddressOf : UDINT
VAR_IN_OUT Status : MC_DRIVESTATUS_TYP; END_VAR
Status.ControllerStatus := StandInDrive[StandInAxis].IsPowered;
Status.HomingOk := StandInDrive[StandInAxis].IsHomed;
AddressOf := 1;
END_FUNCTION

FUNCTION_BLOCK MC_BR_ReadDriveStatus
VAR_INPUT Axis : UDINT; Enable : BOOL; AdrDriveStatus : UDINT; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorID : UINT; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0 AND AdrDriveStatus <> 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ReadStatus
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error, Errorstop, StandStill : BOOL; ErrorID : UINT; END_VAR
StandInAxis := StandInIndex(Axis);
ErrorID := DINT_TO_UINT(StandInError(Axis, Enable));
Error := ErrorID <> 0;
Valid := Enable AND NOT Error;
Errorstop := Valid AND StandInDrive[StandInAxis].Fault <> 0;
StandStill := Valid AND StandInIsStanding();
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_BR_ReadCyclicPosition
VAR_INPUT Axis : UDINT; Enable : BOOL; ParID : UINT; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorID : UINT; CyclicPosition : MC_CYCLIC_POSITION; END_VAR
VAR Position : LREAL; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0 AND ParID = 0 AND StandInDrive[StandInAxis].ReportIsValid;
Position := SEL(Valid, 0.0, StandInDrive[StandInAxis].ReportedPosition);
CyclicPosition.Integer := LREAL_TO_DINT(Position - 0.5);
CyclicPosition.RealPart := LREAL_TO_REAL(Position - DINT_TO_LREAL(CyclicPosition.Integer));
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ReadParameter
VAR_INPUT Axis : UDINT; Enable : BOOL; ParameterNumber : INT; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorID : UINT; Value : REAL; END_VAR
StandInAxis := StandInIndex(Axis);
Valid := Enable AND StandInError(Axis, Enable) = 0 AND ParameterNumber = mcAXIS_PERIOD;
Value := LREAL_TO_REAL(SEL(Valid, 0.0, StandInDrive[StandInAxis].Period));
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_BR_MoveCyclicPositionExt
VAR_INPUT
	Axis : UDINT;
	Enable : BOOL;
	CyclicPosition : MC_CYCLIC_POSITION_REF;
	InterpolationMode : UINT;
	AdvancedParameters : MC_ADVANCED_MOVE_CYC_REF;
END_VAR
VAR_OUTPUT Valid, Busy, CommandAborted, Error : BOOL; ErrorID : UINT; END_VAR
VAR Core : StandInFollowing; END_VAR
StandInAxis := StandInIndex(Axis);
IF StandInHasNoChannel THEN
	StandInDrive[StandInAxis].Refusal := STAND_IN_NO_CHANNEL;
END_IF;
Core(
	Enable := Enable,
	Position := DINT_TO_LREAL(CyclicPosition.Integer) + REAL_TO_LREAL(CyclicPosition.RealPart),
	Delay := STAND_IN_DELAY,
	IsWellSet := StandInError(Axis, TRUE) = 0 AND AdvancedParameters.DisableJoltTime AND InterpolationMode <> 0
		AND CyclicPosition.RealPart >= 0.0 AND CyclicPosition.RealPart < 1.0);
Valid := Core.Valid;
Busy := Core.Busy;
CommandAborted := Core.CommandAborted;
Error := Core.Error;
ErrorID := DINT_TO_UINT(Core.ErrorID);
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_Home
VAR_INPUT Axis : UDINT; Execute : BOOL; HomingMode : UINT; END_VAR
StandInAxis := StandInIndex(Axis);
StandInDrive[StandInAxis].IsHomed := StandInDrive[StandInAxis].IsHomed OR (Execute AND StandInError(Axis, TRUE) = 0 AND StandInIsStanding());
END_FUNCTION_BLOCK
