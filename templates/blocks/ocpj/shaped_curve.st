VAR CONSTANT
	OCPJ_EARLY_SHARE : LREAL := {{ shaper_shares[0] }}; (* Of the first of a zero-vibration shaper's two copies *)
	OCPJ_LATE_SHARE : LREAL := {{ shaper_shares[1] }}; (* Of the second *)
END_VAR
FUNCTION_BLOCK OcpJShapedCurve (* Internal: an S-curve through a zero-vibration shaper, which always keeps the limits *)
VAR_INPUT
	Curve : OcpJCurveType; (* The S-curve *)
	Delay : LREAL; (* The shaper's [s] *)
END_VAR
VAR_IN_OUT
	Stretches : OcpJStretchListType; (* Gets the move *)
END_VAR
VAR
	Span : ARRAY[0..8] OF LREAL; (* The S-curve's seven phases, between two times of rest [s] *)
	Jerk : ARRAY[0..8] OF LREAL; (* In each of them [{{ unit }}/s^3] *)
	Last : DINT; (* Index of the last stretch so far *)
	Shorter : LREAL; (* How long the next one lasts [s] *)
	Early : DINT; (* The phase that the first copy is in *)
	Late : DINT; (* That of the second copy *)
	IsEarly : BOOL; (* The first copy is the next to leave its phase *)
	EarlyLeft : LREAL; (* How long the first copy stays in its phase [s] *)
	LateLeft : LREAL; (* The same for the second copy [s] *)
END_VAR
Span[1] := Curve.RampTime;
Span[2] := Curve.Hold;
Span[3] := Curve.RampTime;
Span[4] := Curve.Cruise;
Span[5] := Curve.RampTime;
Span[6] := Curve.Hold;
Span[7] := Curve.RampTime;
Span[8] := Delay;
Jerk[1] := OCPJ_MAX_JERK;
Jerk[3] := -OCPJ_MAX_JERK;
Jerk[5] := -OCPJ_MAX_JERK;
Jerk[7] := OCPJ_MAX_JERK;

(* A stretch ends whenever one of the copies enters its next phase. *)
Early := 1;
Late := 0;
EarlyLeft := Span[1];
LateLeft := Delay;
Last := -1;
Stretches.Cruise := 0;
WHILE Late < 8 DO
	IsEarly := Early < 8 AND (EarlyLeft <= LateLeft OR Early = Late);
	Shorter := SEL(IsEarly, LateLeft, EarlyLeft);
	IF Shorter > 0.0 THEN
		Last := Last + 1;
		Stretches.Span[Last] := Shorter;
		Stretches.Jerk[Last] := OCPJ_EARLY_SHARE * Jerk[Early] + OCPJ_LATE_SHARE * Jerk[Late];
		IF Late = 4 THEN
			Stretches.Cruise := SEL(Early = 4, Stretches.Cruise, Last);
		END_IF;
	END_IF;
	IF IsEarly THEN
		LateLeft := LateLeft - Shorter;
		Early := Early + 1;
		EarlyLeft := Span[Early];
	ELSE
		EarlyLeft := EarlyLeft - Shorter;
		Late := Late + 1;
		LateLeft := Span[Late];
	END_IF;
END_WHILE;
Stretches.Last := Last;
END_FUNCTION_BLOCK
