FUNCTION_BLOCK RTInfo
VAR_INPUT enable : BOOL; END_VAR
VAR_OUTPUT cycle_time : UDINT; END_VAR
IF enable THEN
	cycle_time := LREAL_TO_UDINT(StandInDrive[StandInAxis].CycleTime * 1.0E6);
END_IF;
END_FUNCTION_BLOCK

FUNCTION StandInIndex : DINT
VAR_INPUT Axis : UDINT; END_VAR
StandInIndex := LIMIT(0, UDINT_TO_DINT(Axis) - UDINT_TO_DINT(STAND_IN_ADDRESS), 5);
END_FUNCTION

FUNCTION StandInError : DINT (* What every B&R block says of its axis *)
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
StandInError := SEL(Enable AND (Axis < STAND_IN_ADDRESS OR Axis > STAND_IN_ADDRESS + 5), 0, STAND_IN_BAD_AXIS);
END_FUNCTION

FUNCTION_BLOCK MC_Power
VAR_INPUT Axis : UDINT; Enable : BOOL; END_VAR
VAR_OUTPUT Status : BOOL; END_VAR
StandInAxis := StandInIndex(Axis);
Status := Enable AND StandInError(Axis, Enable) = 0;
StandInDrive[StandInAxis].IsPowered := Status;
END_FUNCTION_BLOCK
