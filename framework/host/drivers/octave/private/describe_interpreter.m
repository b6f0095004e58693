% The facts of a description that do not depend on the user's code.
function facts = describe_interpreter()
  products = ver();
  facts.runtime = [products(1).Name, ' ', products(1).Version];
  facts.packages = [{products.Name}, {products.Version}, {version('-blas')}];
end
