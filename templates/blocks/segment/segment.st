FUNCTION_BLOCK OcpJSegment (* {% if !line.is_empty() %}Internal: for the path. {% endif %}The fastest way from acceleration 0 to a given one that leaves the frame's lowest mode at rest *)
VAR_INPUT
	Acceleration : LREAL; (* Either sign, up to twice OCPJ_MAX_ACCELERATION [{{ unit }}/s^2] *)
	Frequency : LREAL; (* 0 for OCPJ_FREQUENCY, else half to twice it [Hz] *)
	Held : BOOL; (* Also give the held segment, which never passes Acceleration on the way *)
END_VAR
VAR_OUTPUT
	StepCount : DINT; (* Number of steps in use *)
	StepTime : ARRAY[0..OCPJ_LAST_SEGMENT_STEP] OF LREAL; (* When the jerk changes [s] *)
	JerkStep : ARRAY[0..OCPJ_LAST_SEGMENT_STEP] OF LREAL; (* By how much it changes [{{ unit }}/s^3] *)
	Duration : LREAL; (* [s] *)
	PeakAcceleration : LREAL; (* Largest magnitude on the way, which can exceed Acceleration [{{ unit }}/s^2] *)
	Error : BOOL; (* ErrorID tells why there are no steps *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	HeldStepCount : DINT; (* Number of the held segment's steps; 0 without Held *)
	HeldStepTime : ARRAY[0..5] OF LREAL; (* When its jerk changes [s] *)
	HeldJerkStep : ARRAY[0..5] OF LREAL; (* By how much it changes [{{ unit }}/s^3] *)
	HeldDuration : LREAL; (* [s] *)
END_VAR
VAR
	Solver : OcpJSolver; (* Finds the sections of negative jerk *)
	HeldSolver : OcpJHeldSolver; (* Finds the notch of a held segment *)
	Omega : LREAL; (* Angular frequency [rad/s] *)
	Jerk : LREAL; (* Jerk at the start and at the end [{{ unit }}/s^3] *)
	Angle : LREAL; (* How long a plain ramp would take [rad] *)
	EndAngle : LREAL; (* How long the segment takes [rad] *)
	Middle : LREAL; (* Middle of a section [rad] *)
	Opening : LREAL; (* Start of that section [rad] *)
	Width : LREAL; (* Width of that section [rad] *)
	Lost : LREAL; (* What the sections so far have taken back from the ramp [rad] *)
	Peak : LREAL; (* Highest point of the ramp so far [rad] *)
	Fall : LREAL; (* How long the acceleration falls in the held segment [s] *)
	Section : DINT; (* Index of a section *)
END_VAR
Omega := OCPJ_TWO_PI * OcpJSetting(Frequency, OCPJ_FREQUENCY, 0.5, 2.0);
Angle := 0.0;
HeldStepCount := 0;
HeldDuration := 0.0;

IF OCPJ_TABLE_FINGERPRINT[0] <> OCPJ_FINGERPRINT THEN
	ErrorID := OCPJ_ERROR_ONLINE_CHANGE;
ELSIF NOT OcpJIsWithin(Acceleration, -OCPJ_MAX_SEGMENT_LEVEL, OCPJ_MAX_SEGMENT_LEVEL) THEN
	ErrorID := OCPJ_ERROR_ACCELERATION;
ELSIF Omega = 0.0 THEN
	ErrorID := OCPJ_ERROR_FREQUENCY;
ELSE
	ErrorID := OCPJ_NO_ERROR;
	Angle := ABS(Acceleration) * Omega / OCPJ_MAX_JERK;
END_IF;
Error := ErrorID <> OCPJ_NO_ERROR;

IF Angle = 0.0 THEN
	StepCount := 0;
	Duration := 0.0;
	PeakAcceleration := 0.0;
	RETURN;
END_IF;

Solver(Angle := Angle{% if last_section > 0 %}, OneSection := FALSE{% endif %}{% if bisects %}, Iterations := OCPJ_ITERATIONS{% endif %});

(* The steps are laid out in LREAL, so that the segment ends exactly at Acceleration.
   MAX and MIN keep rounding from pushing a section past either end. *)
Jerk := SEL(Acceleration < 0.0, OCPJ_MAX_JERK, -OCPJ_MAX_JERK);
EndAngle := Angle + 2.0 * Solver.TotalWidth;
Middle := EndAngle - Solver.Gap - 0.5 * Solver.Width[0] - OCPJ_TWO_PI * DINT_TO_LREAL(Solver.LastSection);
Peak := Angle;
Lost := 0.0;
StepTime[0] := 0.0;
JerkStep[0] := Jerk;
StepCount := 1;
Section := Solver.LastSection;
WHILE Section >= 0 DO
	Width := Solver.Width[Section];
	Opening := MAX(0.0, Middle - 0.5 * Width);
	StepTime[StepCount] := Opening / Omega;
	JerkStep[StepCount] := -2.0 * Jerk;
	StepTime[StepCount + 1] := MIN(Opening + Width, EndAngle) / Omega;
	JerkStep[StepCount + 1] := 2.0 * Jerk;
	StepCount := StepCount + 2;
	Peak := MAX(Peak, Opening - Lost);
	Lost := Lost + 2.0 * Width;
	Middle := Middle + OCPJ_TWO_PI;
	Section := Section - 1;
END_WHILE;
Duration := EndAngle / Omega;
StepTime[StepCount] := Duration;
JerkStep[StepCount] := -Jerk;
StepCount := StepCount + 1;
PeakAcceleration := Peak * OCPJ_MAX_JERK / Omega;

IF NOT Held THEN
	RETURN;
END_IF;
HeldSolver(Angle := Angle{% if bisects %}, Iterations := OCPJ_ITERATIONS{% endif %});
HeldStepTime[0] := 0.0;
HeldJerkStep[0] := Jerk;
IF HeldSolver.HasNotch THEN
	(* Laid out from the end, the notch falls for exactly as long as it rises. *)
	Fall := MIN(HeldSolver.Width, Angle) / Omega;
	HeldDuration := MAX((Angle + HeldSolver.Tail) / Omega, (Angle + HeldSolver.Width) / Omega + Fall);
	HeldStepCount := 6;
	HeldStepTime[5] := HeldDuration;
	HeldStepTime[4] := HeldDuration - Fall;
	HeldStepTime[3] := MIN(HeldDuration - HeldSolver.Width / Omega, HeldStepTime[4]);
	HeldStepTime[2] := HeldStepTime[3] - (HeldDuration - HeldStepTime[4]);
	HeldStepTime[1] := MIN(Angle / Omega, HeldStepTime[2]);
	HeldJerkStep[1] := -Jerk;
	HeldJerkStep[2] := -Jerk;
	HeldJerkStep[3] := Jerk;
	HeldJerkStep[4] := Jerk;
	HeldJerkStep[5] := -Jerk;
ELSE
{%- if last_section > 0 %}
	IF Solver.LastSection > 0 THEN
		Solver(OneSection := TRUE);
	END_IF;
{%- endif %}
	(* Only rounding could take this segment past its level, and MAX keeps it from that. *)
	Fall := Solver.TotalWidth / Omega;
	HeldDuration := Angle / Omega + 2.0 * Fall;
	HeldStepCount := 4;
	HeldStepTime[3] := HeldDuration;
	HeldStepTime[2] := MAX(Fall, HeldDuration - MAX(Solver.Gap / Omega, Fall));
	HeldStepTime[1] := HeldStepTime[2] - Fall;
	HeldJerkStep[1] := -2.0 * Jerk;
	HeldJerkStep[2] := 2.0 * Jerk;
	HeldJerkStep[3] := -Jerk;
END_IF;
END_FUNCTION_BLOCK
