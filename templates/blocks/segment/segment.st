FUNCTION_BLOCK OcpJSegment (* The fastest way from acceleration 0 to a given one that leaves the frame's lowest mode at rest *)
VAR_INPUT
	Acceleration : LREAL; (* Either sign, up to twice OCPJ_MAX_ACCELERATION [{{ unit }}/s^2] *)
	Frequency : LREAL; (* 0 for OCPJ_FREQUENCY, else half to twice it [Hz] *)
END_VAR
VAR_OUTPUT
	StepCount : DINT; (* Number of steps in use *)
	StepTime : ARRAY[0..OCPJ_LAST_SEGMENT_STEP] OF LREAL; (* When the jerk changes [s] *)
	JerkStep : ARRAY[0..OCPJ_LAST_SEGMENT_STEP] OF LREAL; (* By how much it changes [{{ unit }}/s^3] *)
	Duration : LREAL; (* [s] *)
	PeakAcceleration : LREAL; (* Largest magnitude on the way, which can exceed Acceleration [{{ unit }}/s^2] *)
	Error : BOOL; (* An input is out of range, and there are no steps *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
END_VAR
VAR
	Solver : OcpJSolver; (* Finds the sections of negative jerk *)
	Omega : LREAL; (* Angular frequency [rad/s] *)
	Jerk : LREAL; (* Jerk at the start and at the end [{{ unit }}/s^3] *)
	Angle : LREAL; (* How long a plain ramp would take [rad] *)
	EndAngle : LREAL; (* How long the segment takes [rad] *)
	Middle : LREAL; (* Middle of a section [rad] *)
	Opening : LREAL; (* Start of that section [rad] *)
	Width : LREAL; (* Width of that section [rad] *)
	Lost : LREAL; (* What the sections so far have taken back from the ramp [rad] *)
	Peak : LREAL; (* Highest point of the ramp so far [rad] *)
	Section : DINT; (* Index of a section *)
END_VAR
Omega := OCPJ_TWO_PI * OcpJSetting(Frequency, OCPJ_FREQUENCY, 0.5, 2.0);
Angle := 0.0;

IF NOT OcpJIsWithin(Acceleration, -OCPJ_MAX_SEGMENT_LEVEL, OCPJ_MAX_SEGMENT_LEVEL) THEN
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

Solver(Angle := Angle);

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
END_FUNCTION_BLOCK
