{% extends "blocks/segment/held_solver.st" %}

{% block constants %}
	OCPJ_QUIET_RAMP : REAL := {{ quiet_ramp }}; (* A ramp that leaves at most this share of its angle as ringing needs no notch *)
{%- endblock %}

{% block inputs %}
	Iterations : DINT; (* One more than the number of trials *)
{%- endblock %}

{% block variables %}
	Excess : REAL; (* Angle less the nearest whole number of periods [rad] *)
	Decay : REAL; (* OCPJ_DECAY in single precision [1/rad] *)
	Fade : REAL; (* What is left of the ringing after an angle *)
	Re : REAL; (* Real part of the complex number at hand *)
	Im : REAL; (* Its imaginary part *)
	RampSize : REAL; (* Magnitude of the ramp's ringing *)
	HalfTurn : REAL; (* Half of its phase [rad] *)
	Root : REAL; (* Square root of RampSize *)
	Iteration : DINT; (* Number of the trial, from 2 *)
	TrialWidth : REAL; (* [rad] *)
	TrialTail : REAL; (* The tail at which that notch opposes the ramp [rad] *)
	Surplus : REAL; (* By how much the ramp's ringing exceeds the notch's at the end *)
	Narrow : REAL; (* A width that is too small [rad] *)
	NarrowTail : REAL; (* TrialTail at Narrow [rad] *)
	NarrowSurplus : REAL; (* Surplus at Narrow: above 0 *)
	Wide : REAL; (* A width that is too large [rad] *)
	WideTail : REAL; (* TrialTail at Wide [rad] *)
	WideSurplus : REAL; (* Surplus at Wide: at most 0 *)
	Place : REAL; (* From 0 to 1 between Narrow and Wide *)
{%- endblock %}

{% block body %}
(* With s = Decay + i, the ramp leaves the ringing 1 - exp(-s * Angle). *)
Excess := LREAL_TO_REAL(Angle - OCPJ_TWO_PI * DINT_TO_LREAL(LREAL_TO_DINT(Angle / OCPJ_TWO_PI)));
Decay := LREAL_TO_REAL(OCPJ_DECAY);
Fade := EXP(-MIN(Decay * LREAL_TO_REAL(Angle), 30.0));
Re := 1.0 - Fade * COS(Excess);
Im := Fade * SIN(Excess);
RampSize := SQRT(Re * Re + Im * Im);
IF RampSize <= OCPJ_QUIET_RAMP * LREAL_TO_REAL(Angle) THEN
	HasNotch := TRUE;
	Tail := 0.0;
	Width := 0.0;
	RETURN;
END_IF;
HalfTurn := ATAN(Im / (RampSize + Re));

(* A notch that follows the ramp at once has exp(s * Width) = 1 + i * SQRT(ringing), whose real part
   is at least a half. That is the border between the two kinds of segment. *)
Root := SQRT(RampSize);
Re := 1.0 - Root * SIN(HalfTurn);
Im := Root * COS(HalfTurn);
HasNotch := Re * Re + Im * Im < EXP(2.0 * Decay * ATAN(Im / Re));
IF NOT HasNotch THEN
	RETURN;
END_IF;

(* The notch leaves minus the square of 1 - exp(-s * Width). *)
Narrow := 0.0;
Wide := OCPJ_QUARTER_TURN;
FOR Iteration := 2 TO Iterations DO
	TrialWidth := 0.5 * (Narrow + Wide);
	Fade := EXP(-Decay * TrialWidth);
	Re := 1.0 - Fade * COS(TrialWidth);
	Im := Fade * SIN(TrialWidth);
	TrialTail := 2.0 * (HalfTurn + ATAN(Re / Im));
	Surplus := RampSize * EXP(-Decay * TrialTail) - (Re * Re + Im * Im);
	IF Surplus > 0.0 THEN
		Narrow := TrialWidth;
		NarrowTail := TrialTail;
		NarrowSurplus := Surplus;
	ELSE
		Wide := TrialWidth;
		WideTail := TrialTail;
		WideSurplus := Surplus;
	END_IF;
END_FOR;

(* A straight line between the two nearest trials gains several iterations for almost nothing. *)
IF Narrow > 0.0 AND Wide < OCPJ_QUARTER_TURN THEN
	Place := NarrowSurplus / (NarrowSurplus - WideSurplus);
	TrialWidth := Narrow + Place * (Wide - Narrow);
	TrialTail := NarrowTail + Place * (WideTail - NarrowTail);
END_IF;
Tail := REAL_TO_LREAL(TrialTail);
Width := REAL_TO_LREAL(TrialWidth);
{%- endblock %}
