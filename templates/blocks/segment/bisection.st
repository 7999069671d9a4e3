{% extends "blocks/segment/solver.st" %}

{% block constants %}
	OCPJ_ITERATIONS : DINT := {{ iterations }}; (* The paper's n_iter,max: one more than the number of trials *)
	OCPJ_QUARTER_TURN : REAL := 1.5707964; (* No segment needs more width than this [rad] *)
	OCPJ_PERIOD_FADE : REAL := {{ period_fade }}; (* What is left of the ringing after one period *)
{%- if several_sections %}
	OCPJ_LAST_SHARE_KNOT : DINT := {{ last_knot }}; (* Knots lie evenly over the square root of the total width *)
	OCPJ_SHARE : ARRAY[0..{{ last_share_row }}, 0..OCPJ_LAST_SECTION] OF REAL := {{ shares }}; (* Each section's share of the total width: a row for each knot with two sections, then with three, and so on *)
{%- endif %}
{%- endblock %}

{% block inputs %}
	Iterations : DINT; (* One more than the number of trials *)
{%- endblock %}

{% block variables %}
	Periods : DINT; (* The whole number of periods that is nearest to Angle *)
	Excess : REAL; (* Angle less those periods [rad] *)
	Decay : REAL; (* OCPJ_DECAY in single precision [1/rad] *)
	Iteration : DINT; (* The paper's n_iter *)
	Narrow : REAL; (* A total width that is too small [rad] *)
	Wide : REAL; (* A total width that is too large [rad] *)
	TrialWidth : REAL; (* The total width between them [rad] *)
	HalfWidth : ARRAY[0..OCPJ_LAST_SECTION] OF REAL; (* Half of each section in this trial [rad] *)
	Section : DINT; (* Index of a section *)
	Place : REAL; (* From 0 to 1 between two values, for interpolating *)
{%- if several_sections %}
	Row : DINT; (* Row of OCPJ_SHARE *)
{%- endif %}
	Fade : REAL; (* What is left of the ringing after an angle *)
	Cosine : REAL; (* Cosine of that angle *)
	Sine : REAL; (* Sine of that angle *)
	Weight : REAL; (* A section's jerk step, as it has faded at section 0 *)
	LevelRe : REAL; (* exp(-s * Angle), real part *)
	LevelIm : REAL; (* exp(-s * Angle), imaginary part *)
	TurnRe : REAL; (* exp(-s * TrialWidth / 2), then its fourth power, real part *)
	TurnIm : REAL; (* The same, imaginary part *)
	NextRe : REAL; (* Holds a real part during a complex product *)
	OuterRe : REAL; (* Ringing from the first and the last step, real part *)
	OuterIm : REAL; (* The same, imaginary part *)
	InnerRe : REAL; (* Ringing from the sections, real part *)
	InnerIm : REAL; (* The same, imaginary part *)
	Along : REAL; (* Scalar product of Outer and Inner *)
	Across : REAL; (* Cross product of Outer and Inner *)
	Middle : REAL; (* From the middle of section 0 to the end of the segment [rad] *)
	Surplus : REAL; (* By how much the square of Outer exceeds that of Inner, as it has faded *)
	NarrowMiddle : REAL; (* Middle at Narrow [rad] *)
	NarrowSurplus : REAL; (* Surplus at Narrow: above 0 *)
	WideMiddle : REAL; (* Middle at Wide [rad] *)
	WideSurplus : REAL; (* Surplus at Wide: at most 0 *)
	Stretch : REAL; (* From the last trial's widths to the final ones *)
{%- endblock %}

{% block body %}
(* Auer and Woittennek, arXiv:2411.19148, Algorithm 1. A jerk step that lies an angle phi before
   the end leaves the ringing exp(-s * phi), with s = Decay + i. The frame is at rest when the
   ringing from the sections cancels that from the first and the last step. *)

(* Whole periods come off in LREAL, so that a long ramp keeps its phase. *)
Periods := LREAL_TO_DINT(Angle / OCPJ_TWO_PI);
Excess := LREAL_TO_REAL(Angle - OCPJ_TWO_PI * DINT_TO_LREAL(Periods));
Decay := LREAL_TO_REAL(OCPJ_DECAY);
Fade := EXP(-MIN(Decay * LREAL_TO_REAL(Angle), 30.0));
LevelRe := Fade * COS(Excess);
LevelIm := -Fade * SIN(Excess);

Narrow := 0.0;
Wide := OCPJ_QUARTER_TURN;
LastSection := 0;
FOR Iteration := 2 TO Iterations DO
	TrialWidth := 0.5 * (Narrow + Wide);
	HalfWidth[0] := 0.5 * TrialWidth;
{%- if several_sections %}

	(* Share the width among as many sections as fit into the segment. An error in the shares
	   costs a little time and leaves no ringing. *)
	IF NOT OneSection THEN
		LastSection := LIMIT(0, SEL(Excess + 1.5 * TrialWidth > 0.0, Periods - 1, Periods), OCPJ_LAST_SECTION);
	END_IF;
	IF LastSection > 0 THEN
		Place := SQRT(TrialWidth / OCPJ_QUARTER_TURN) * DINT_TO_REAL(OCPJ_LAST_SHARE_KNOT);
		Row := LIMIT(0, REAL_TO_DINT(Place - 0.5), OCPJ_LAST_SHARE_KNOT - 1);
		Place := Place - DINT_TO_REAL(Row);
		Row := Row + (LastSection - 1) * (OCPJ_LAST_SHARE_KNOT + 1);
		Section := 0;
		WHILE Section <= LastSection DO
			HalfWidth[Section] := 0.5 * TrialWidth * (OCPJ_SHARE[Row, Section] + Place * (OCPJ_SHARE[Row + 1, Section] - OCPJ_SHARE[Row, Section]));
			Section := Section + 1;
		END_WHILE;
	END_IF;
{%- endif %}

	(* Seen from its middle, a section leaves 2 * sinh(s * HalfWidth) times its jerk step. *)
	InnerRe := 0.0;
	InnerIm := 0.0;
	TurnRe := 1.0;
	TurnIm := 0.0;
	Weight := 2.0;
	Section := 0;
	WHILE Section <= LastSection DO
		Fade := EXP(-Decay * HalfWidth[Section]);
		Cosine := COS(HalfWidth[Section]);
		Sine := SIN(HalfWidth[Section]);
		InnerRe := InnerRe + Weight * (1.0 / Fade - Fade) * Cosine;
		InnerIm := InnerIm + Weight * (1.0 / Fade + Fade) * Sine;
		Weight := Weight * OCPJ_PERIOD_FADE;
		NextRe := Fade * (TurnRe * Cosine + TurnIm * Sine);
		TurnIm := Fade * (TurnIm * Cosine - TurnRe * Sine);
		TurnRe := NextRe;
		Section := Section + 1;
	END_WHILE;

	(* Outer = 1 - exp(-s * (Angle + 2 * TrialWidth)). Squaring twice saves three library calls. *)
	NextRe := TurnRe * TurnRe - TurnIm * TurnIm;
	TurnIm := 2.0 * TurnRe * TurnIm;
	TurnRe := NextRe * NextRe - TurnIm * TurnIm;
	TurnIm := 2.0 * NextRe * TurnIm;
	OuterRe := 1.0 - (LevelRe * TurnRe - LevelIm * TurnIm);
	OuterIm := -(LevelRe * TurnIm + LevelIm * TurnRe);

	(* The sections must lie as far before the end as Inner is turned against Outer. *)
	Along := OuterRe * InnerRe + OuterIm * InnerIm;
	Across := OuterRe * InnerIm - OuterIm * InnerRe;
	IF Across > ABS(Along) THEN
		Middle := OCPJ_QUARTER_TURN - ATAN(Along / Across);
	ELSIF Along > 0.0 THEN
		Middle := ATAN(Across / Along);
	ELSIF Along < 0.0 THEN
		Middle := 2.0 * OCPJ_QUARTER_TURN + ATAN(Across / Along);
	ELSE
		(* Nothing rings, so any place will do. *)
		Middle := OCPJ_QUARTER_TURN;
	END_IF;

	(* Comparing the squares saves two roots. *)
	Surplus := OuterRe * OuterRe + OuterIm * OuterIm - EXP(-2.0 * Decay * Middle) * (InnerRe * InnerRe + InnerIm * InnerIm);
	IF Surplus > 0.0 THEN
		Narrow := TrialWidth;
		NarrowSurplus := Surplus;
		NarrowMiddle := Middle;
	ELSE
		Wide := TrialWidth;
		WideSurplus := Surplus;
		WideMiddle := Middle;
	END_IF;
END_FOR;

(* A straight line between the two nearest trials gains several iterations for almost nothing. *)
Stretch := 1.0;
IF Narrow > 0.0 AND Wide < OCPJ_QUARTER_TURN THEN
	Place := NarrowSurplus / (NarrowSurplus - WideSurplus);
	Middle := NarrowMiddle + Place * (WideMiddle - NarrowMiddle);
	Stretch := (Narrow + Place * (Wide - Narrow)) / TrialWidth;
END_IF;
{%- if several_sections %}

(* Damping leaves the earliest sections no width. *)
WHILE LastSection > 0 DO
	IF HalfWidth[LastSection] > 0.0 THEN
		EXIT;
	END_IF;
	LastSection := LastSection - 1;
END_WHILE;
{%- endif %}

Gap := REAL_TO_LREAL(MAX(0.0, Middle - Stretch * HalfWidth[0]));
TotalWidth := 0.0;
Section := 0;
WHILE Section <= LastSection DO
	Width[Section] := 2.0 * REAL_TO_LREAL(Stretch * HalfWidth[Section]);
	TotalWidth := TotalWidth + Width[Section];
	Section := Section + 1;
END_WHILE;
{%- endblock %}
