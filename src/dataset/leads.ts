/** The names of a label that counts from a forecast's run. */
export const LEAD_NAME = /^(step|lead(_?time)?|forecast_?(period|hour|time)|fhr?|prediction_timedelta)\d*$/i;
