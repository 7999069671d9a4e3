FUNCTION_BLOCK OcpJTurn (* Internal: how the ringing of each probe turns and fades in some time *)
VAR_INPUT
	Span : LREAL; (* That time [the shaper's delay] *)
END_VAR
VAR_OUTPUT
	Factor : OcpJFrameType; (* On each ringing, as a complex number *)
END_VAR
VAR
	ModeIndex : DINT; (* Index of a mode *)
	Probe : DINT; (* Its first probe *)
	Angle : LREAL; (* By which it turns [rad] *)
	Fading : LREAL; (* What is left of it *)
	Re : LREAL; (* Both as one factor, real part *)
	Im : LREAL; (* The same, imaginary part *)
	Cosine : LREAL; (* Of the angle that a wrong frequency adds *)
	Sine : LREAL; (* Likewise *)
END_VAR
ModeIndex := 0;
WHILE ModeIndex <= OCPJ_LAST_MODE DO
	Angle := Span * OCPJ_MODE_TURN[ModeIndex];
	Fading := EXP(-MIN(Span * OCPJ_MODE_DECAY[ModeIndex], 50.0));
	Re := Fading * COS(Angle);
	Im := Fading * SIN(Angle);
	Cosine := COS(OCPJ_FREQUENCY_ERROR * Angle);
	Sine := SIN(OCPJ_FREQUENCY_ERROR * Angle);

	Probe := 3 * ModeIndex;
	Factor.Re[Probe] := Re;
	Factor.Im[Probe] := Im;
	Factor.Re[Probe + 1] := Re * Cosine + Im * Sine;
	Factor.Im[Probe + 1] := Im * Cosine - Re * Sine;
	Factor.Re[Probe + 2] := Re * Cosine - Im * Sine;
	Factor.Im[Probe + 2] := Im * Cosine + Re * Sine;
	ModeIndex := ModeIndex + 1;
END_WHILE;
END_FUNCTION_BLOCK
FUNCTION_BLOCK OcpJFollow (* Internal: follows the frame up to a later time *)
VAR_INPUT
	Moment : LREAL; (* That time [s] *)
	Jerk : LREAL; (* Until then [OCPJ_MAX_JERK] *)
	Delay : LREAL; (* The shaper's [s] *)
END_VAR
VAR_IN_OUT
	Frame : OcpJFrameType; (* At its Moment *)
END_VAR
VAR
	Turn : OcpJTurn; (* For the time between *)
	Probe : DINT; (* Index into Frame *)
	Re : LREAL; (* Its ringing once the jerk has set in, real part *)
	Im : LREAL; (* The same, imaginary part *)
END_VAR
(* The jerk sets in, the ringing turns and fades, and the jerk falls back to zero. *)
IF Moment > Frame.Moment THEN
	Turn(Span := (Moment - Frame.Moment) / Delay);
	FOR Probe := 0 TO OCPJ_LAST_PROBE DO
		Re := Frame.Re[Probe] + Jerk;
		Im := Frame.Im[Probe];
		Frame.Re[Probe] := Re * Turn.Factor.Re[Probe] - Im * Turn.Factor.Im[Probe] - Jerk;
		Frame.Im[Probe] := Re * Turn.Factor.Im[Probe] + Im * Turn.Factor.Re[Probe];
	END_FOR;
END_IF;
Frame.Moment := Moment;
END_FUNCTION_BLOCK
