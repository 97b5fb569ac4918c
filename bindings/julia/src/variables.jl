# Lists of values, and conditions.

"Gives the pairs of a dictionary, a named tuple, one pair, or a collection of pairs."
function pairs_in(keyword::String, given)::Vector{Pair}
    found = given isa Pair ? [given] : given isa NamedTuple ? collect(pairs(given)) : collect(given)
    all(entry -> entry isa Pair, found) ||
        throw(ArgumentError("$keyword takes pairs such as variable => values; got $(summary(given))"))
    return vec(found)
end

"Gives the library's index, from 0, of a variable that is known by its index or its name."
function variable_index(solver::Solver, names, key)::Int
    index = key isa Union{AbstractString,Symbol} ? findfirst(name -> String(name) == String(key), names) : key
    index isa Integer && 1 <= index <= solver.n ||
        throw(ArgumentError("there is no variable $(repr(key)); give an index from 1 to $(solver.n), or one of the names"))
    return index - 1
end

function numbers_in(keyword::String, key, given)::Vector{Float64}
    given isa Union{Real,AbstractVector,Tuple} && !isempty(given) && all(value -> value isa Real, given) ||
        throw(ArgumentError("$keyword needs one number or more for $(repr(key)); got $(repr(given))"))
    return vec(Float64[value for value in given])
end

function set_values(solver::Solver, names, lists)
    for (key, given) in pairs_in("values", lists)
        index, list = variable_index(solver, names, key), numbers_in("values", key, given)
        @call fdfs_set_values(solver::Handle, index::Int32, length(list)::Int32, list::Doubles)
    end
end

function set_conditions(solver::Solver, names, conditions)
    for (key, choices) in pairs_in("conditions", conditions), (choice_key, given) in pairs_in("a condition", choices)
        index, choice = variable_index(solver, names, key), variable_index(solver, names, choice_key)
        list = numbers_in("conditions", key, given)
        @call fdfs_set_condition(solver::Handle, index::Int32, choice::Int32, length(list)::Int32, list::Doubles)
    end
end
