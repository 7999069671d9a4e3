{%- let probes = motion.probes -%}
VAR CONSTANT
	OCPJ_IS_BOUNDED : BOOL := {% if probes.is_promised %}TRUE{% else %}FALSE{% endif %}; (* The library promises a bound on the ringing at wrong frequencies. Otherwise it only aims at that of a shaper. *)
	OCPJ_FIRST_PROBE : ARRAY[0..{{ probes.firsts.last_index() }}] OF DINT := {{ probes.firsts }}; (* Where the probes of each mode start. They rise evenly, with the mode's own frequency in the middle. *)
{%- if follows %}
	OCPJ_FREQUENCY_ERROR : LREAL := {{ probes.tolerance }}; (* The share by which a frequency may be wrong *)
	OCPJ_MODE_STRIDE : ARRAY[0..OCPJ_LAST_MODE] OF LREAL := {{ probes.strides }}; (* From one of them to the next, as a share of that frequency *)
	OCPJ_PROBE_SCALE : ARRAY[0..OCPJ_LAST_PROBE] OF LREAL := {{ probes.scales }}; (* Turns each probe's ringing into a share of the bound; 0 at a mode's own frequency *)
	OCPJ_PROBE_GAIN_RE : ARRAY[0..OCPJ_LAST_PROBE] OF LREAL := {{ probes.gains_re }}; (* The shaper's factor on that ringing, real part *)
	OCPJ_PROBE_GAIN_IM : ARRAY[0..OCPJ_LAST_PROBE] OF LREAL := {{ probes.gains_im }}; (* The same, imaginary part *)
	OCPJ_LEAST_DECAY : LREAL := {{ probes.least_decay }}; (* The exponent by which the most lasting probe decays during the shaper's delay *)
	OCPJ_LONG_PIECE : LREAL := {{ probes.long_piece }}; (* In so long a time, the lowest mode's highest probe gains two periods on its lowest [the shaper's delay] *)
{%- endif %}
END_VAR
