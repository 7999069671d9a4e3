VAR CONSTANT
	OCPJ_LIMIT_SLACK : LREAL := 1.000000001; (* What rounding may add to a limit *)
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
	Index : DINT; (* The step that ends the piece *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Span : LREAL; (* How long it lasts [s] *)
	Gain : LREAL; (* The acceleration that it adds [{{ unit }}/s^2] *)
	PeakVelocity : LREAL; (* Largest magnitude so far [{{ unit }}/s] *)
	PeakAcceleration : LREAL; (* Largest magnitude so far [{{ unit }}/s^2] *)
	PeakJerk : LREAL; (* Largest magnitude so far [{{ unit }}/s^3] *)
END_VAR
Piece.StartTime := 0.0;
Piece.Position := 0.0;
Piece.Velocity := StartVelocity;
Piece.Acceleration := StartAcceleration;
Piece.Jerk := 0.0;
PeakVelocity := 0.0;
PeakAcceleration := 0.0;
PeakJerk := 0.0;
Plan.Count := 0;

FOR Index := 1 TO Steps.Count - 1 DO
	Piece.Jerk := Piece.Jerk + Steps.JerkStep[Index - 1];
	Span := Steps.StepTime[Index] - Piece.StartTime;

	(* Steps that only rounding sets apart are one step. *)
	IF Span > OCPJ_ROUNDING * Piece.StartTime THEN
		(* What rounding leaves of a jerk or an acceleration would grow over a long cruise. *)
		IF ABS(Piece.Jerk) < OCPJ_ROUNDING * OCPJ_MAX_JERK THEN
			Piece.Jerk := 0.0;
			IF ABS(Piece.Acceleration) < OCPJ_ROUNDING * OCPJ_MAX_JERK * Piece.StartTime THEN
				Piece.Acceleration := 0.0;
			END_IF;
		END_IF;
		Plan.Piece[Plan.Count] := Piece;
		Plan.Count := Plan.Count + 1;

		(* Where the acceleration changes sign, the velocity peaks, and the jerk cannot be zero. *)
		Gain := Span * Piece.Jerk;
		IF Piece.Acceleration * (Piece.Acceleration + Gain) < 0.0 THEN
			PeakVelocity := MAX(PeakVelocity, ABS(Piece.Velocity - 0.5 * Piece.Acceleration * Piece.Acceleration / Piece.Jerk));
		END_IF;

		Piece.StartTime := Steps.StepTime[Index];
		Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0));
		Piece.Velocity := Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain);
		Piece.Acceleration := Piece.Acceleration + Gain;
		PeakVelocity := MAX(PeakVelocity, ABS(Piece.Velocity));
		PeakAcceleration := MAX(PeakAcceleration, ABS(Piece.Acceleration));
		PeakJerk := MAX(PeakJerk, ABS(Piece.Jerk));
	END_IF;
END_FOR;

Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;
OcpJIntegrate := PeakVelocity <= VelocityLimit * OCPJ_LIMIT_SLACK
	AND PeakAcceleration <= AccelerationLimit * OCPJ_LIMIT_SLACK
	AND PeakJerk <= OCPJ_MAX_JERK * OCPJ_LIMIT_SLACK;
END_FUNCTION
