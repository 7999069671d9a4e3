VAR CONSTANT
	OCPJ_LAST_MOVE_CASE : DINT := {{ move_cycles.last_index() }}; (* Highest index of the self-test's moves *)
	OCPJ_CASE_MOVE_START : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF LREAL := {{ move_starts }}; (* Where each starts [{{ unit }}] *)
	OCPJ_CASE_MOVE_INPUT : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..4] OF REAL := {{ move_inputs }}; (* Distance, velocity, acceleration, frequency and the event's value, as multiples of the generated ones *)
	OCPJ_CASE_MOVE_EVENT : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..1] OF DINT := {{ move_events }}; (* What happens during each, or 0, and after how many cycles *)
	OCPJ_CASE_MOVE_CYCLES : ARRAY[0..OCPJ_LAST_MOVE_CASE] OF DINT := {{ move_cycles }}; (* The most cycles that each may take *)
	OCPJ_CASE_MOVE_RINGING : ARRAY[0..OCPJ_LAST_MOVE_CASE, 0..OCPJ_LAST_MODE] OF REAL := {{ move_ringing }}; (* The most that each may leave in each mode, or 0 for any [OCPJ_MAX_JERK] *)
END_VAR
FUNCTION_BLOCK OcpJMoveCase (* Internal: reads one of the moves that the self-test runs to their end *)
VAR_INPUT
	Index : DINT; (* From 0 to OCPJ_LAST_MOVE_CASE *)
END_VAR
VAR_IN_OUT
	Given : OcpJCaseType; (* All zero; gets the case *)
END_VAR
VAR
	Distance : LREAL; (* From the start to the target [{{ unit }}] *)
	ModeIndex : DINT; (* Index of a mode *)
END_VAR
Distance := OCPJ_STROKE * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 0]);
Given.StartPosition := OCPJ_CASE_MOVE_START[Index];
{%- if is_endless %}
Given.Target := OcpJWrap(Given.StartPosition + Distance);
Given.OtherInput := 7;
Given.OtherValue := SEL(Distance < 0.0, 1.0, -1.0);
{%- else %}
Given.Target := Given.StartPosition + Distance;
{%- endif %}
Given.Velocity := OCPJ_MAX_VELOCITY * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 1]);
Given.Acceleration := OCPJ_MAX_ACCELERATION * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 2]);
Given.Frequency := OCPJ_FREQUENCY * REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 3]);
Given.MostCycles := OCPJ_CASE_MOVE_CYCLES[Index];
Given.RunsToEnd := TRUE;

Given.Event := OCPJ_CASE_MOVE_EVENT[Index, 0];
Given.EventCycle := OCPJ_CASE_MOVE_EVENT[Index, 1];
Given.EventValue := REAL_TO_LREAL(OCPJ_CASE_MOVE_INPUT[Index, 4]);
CASE Given.Event OF
	2, 3, 7: Given.EventValue := {% if is_endless %}OcpJWrap({% endif %}Given.StartPosition + OCPJ_STROKE * Given.EventValue{% if is_endless %}){% endif %};
END_CASE;

ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	Given.Ringing[ModeIndex] := OCPJ_MAX_JERK * REAL_TO_LREAL(OCPJ_CASE_MOVE_RINGING[Index, ModeIndex]);
	ModeIndex := ModeIndex + 1;
END_WHILE;
END_FUNCTION_BLOCK
