% Returns the states of the global random generators, or sets them. A number seeds them.
function states = generator_states(states)
  persistent names
  if isempty(names)
    names = {'rand', 'randn', 'rande', 'randg', 'randp'};
    names = names(cellfun(@(name) exist(name, 'builtin') > 0, names));
  end
  for k = 1:numel(names)
    if nargin == 0
      states{k} = feval(names{k}, 'state');
    elseif iscell(states)
      feval(names{k}, 'state', states{k});
    else
      % With one seed for all, their draws would depend on each other.
      feval(names{k}, 'state', mod(states + k - 1, 2^32 - 1));
    end
  end
end
