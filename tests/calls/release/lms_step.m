% One step of LMS, on a state that the caller keeps.
function [state, y] = lms_step(state, u, d)
  y = u * state.w;
  state.w = state.w + state.mu * (d - y) * u';
end
