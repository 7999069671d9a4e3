VAR CONSTANT
	OCPJ_LIMIT_SLACK : LREAL := 1.0000001; (* What rounding may add to a limit *)
END_VAR
FUNCTION OcpJIntegrate : BOOL (* Internal: turns steps into the pieces of a plan; returns whether it keeps all limits *)
VAR_INPUT
	StartVelocity : LREAL; (* [{{ unit }}/s] *)
	StartAcceleration : LREAL; (* [{{ unit }}/s^2] *)
	VelocityLimit : LREAL; (* [{{ unit }}/s] *)
	AccelerationLimit : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_IN_OUT
	Steps : OcpJStepListType; (* Not changed *)
	Plan : OcpJPlanType; (* Gets its pieces and its duration *)
END_VAR
VAR
	Index : DINT; (* Index of Closing *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Opening : OcpJStepType; (* The step that starts it *)
	Closing : OcpJStepType; (* The step that ends it *)
	Span : LREAL; (* How long it lasts [s] *)
	Gain : LREAL; (* The acceleration that it adds [{{ unit }}/s^2] *)
	TopVelocity : LREAL; (* The limit with its slack [{{ unit }}/s] *)
	TopAcceleration : LREAL; (* The limit with its slack [{{ unit }}/s^2] *)
	TopJerk : LREAL; (* The limit with its slack [{{ unit }}/s^3] *)
END_VAR
TopVelocity := VelocityLimit * OCPJ_LIMIT_SLACK;
TopAcceleration := AccelerationLimit * OCPJ_LIMIT_SLACK;
TopJerk := OCPJ_MAX_JERK * OCPJ_LIMIT_SLACK;
OcpJIntegrate := TRUE;

Piece.StartTime := 0.0;
Piece.Position := 0.0;
Piece.Velocity := StartVelocity;
Piece.Acceleration := StartAcceleration;
Piece.Jerk := 0.0;
Plan.Count := Steps.Count - 1;
Closing := Steps.Item[0];

FOR Index := 1 TO Plan.Count DO
	Opening := Closing;
	Closing := Steps.Item[Index];
	Span := (Closing.Origin - Opening.Origin) + (Closing.Offset - Opening.Offset);
	Piece.Jerk := Piece.Jerk + Opening.JerkStep;

	IF ABS(Piece.Jerk) < OCPJ_ROUNDING * OCPJ_MAX_JERK THEN
		(* What rounding leaves of a jerk or an acceleration would grow over a long cruise. *)
		Piece.Jerk := 0.0;
		IF ABS(Piece.Acceleration) < OCPJ_ROUNDING * OCPJ_MAX_JERK * Opening.Offset THEN
			Piece.Acceleration := 0.0;
		END_IF;
	ELSIF ABS(Piece.Jerk) > TopJerk THEN
		(* Between steps that only rounding sets apart, the jerk does not count. *)
		IF Span > OCPJ_ROUNDING * Piece.StartTime THEN
			OcpJIntegrate := FALSE;
		END_IF;
	END_IF;
	Plan.Piece[Index - 1] := Piece;

	(* Where the acceleration changes sign, the velocity peaks, and the jerk cannot be zero. *)
	Gain := Span * Piece.Jerk;
	IF Piece.Acceleration * (Piece.Acceleration + Gain) < 0.0 THEN
		IF ABS(Piece.Velocity - 0.5 * Piece.Acceleration * Piece.Acceleration / Piece.Jerk) > TopVelocity THEN
			OcpJIntegrate := FALSE;
		END_IF;
	END_IF;

	Piece.StartTime := Closing.Origin + Closing.Offset;
	Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0));
	Piece.Velocity := Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain);
	Piece.Acceleration := Piece.Acceleration + Gain;
	IF ABS(Piece.Velocity) > TopVelocity OR ABS(Piece.Acceleration) > TopAcceleration THEN
		OcpJIntegrate := FALSE;
	END_IF;
END_FOR;

Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;
END_FUNCTION
