FUNCTION_BLOCK RTInfo
VAR_INPUT enable : BOOL; END_VAR
VAR_OUTPUT cycle_time : UDINT; END_VAR
IF enable THEN
	cycle_time := LREAL_TO_UDINT(StandInDrive.CycleTime * 1.0E6);
END_IF;
END_FUNCTION_BLOCK

FUNCTION StandInError : DINT (* What every B&R block says of its axis *)
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
StandInError := SEL(Enable AND Axis <> STAND_IN_ADDRESS, 0, STAND_IN_BAD_AXIS);
END_FUNCTION

FUNCTION_BLOCK MC_Power
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
VAR_OUTPUT Status : BOOL; END_VAR
Status := Enable AND StandInError(Axis, Enable) = 0;
StandInDrive.IsPowered := Status;
END_FUNCTION_BLOCK
