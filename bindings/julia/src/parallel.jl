# Evaluates in tasks: a batch at a time, or without ever waiting.

"Throws the first exception only when every evaluation has ended, so that none is lost."
function in_parallel(answer::Function, batch::Vector{Request})
    tasks = [Threads.@spawn(answer(request)) for request in batch]
    try
        foreach(wait, tasks)
    catch error
        foreach(settle, tasks)
        # Throwing inside this block keeps the task's own backtrace in the stack of causes.
        error isa TaskFailedException ? throw(error.task.exception) : rethrow()
    end
end

function settle(task::Task)
    try
        wait(task)
    catch error
        error isa TaskFailedException || rethrow() # a second Ctrl-C gives up waiting
    end
end

"""
Keeps a task running for each open request. The task that ends asks for the next, since a task that
only did the asking might have to share its thread with a long evaluation.
"""
function in_flight(answer::Function, open_requests::Function)
    guard, begun, tasks, ending = ReentrantLock(), Set{Int64}(), Task[], Threads.Atomic{Bool}(false)
    function refill()
        batch = ending[] ? Request[] : open_requests()
        isempty(batch) && (ending[] = true)
        for request in filter(request -> request.id ∉ begun, batch)
            push!(begun, request.id)
            push!(tasks, Threads.@spawn(work(request)))
        end
    end
    function work(request::Request)
        try
            ending[] || answer(request)
            lock(refill, guard)
        catch
            ending[] = true
            rethrow()
        end
    end
    # A task lists those that it starts before it ends, and leaves the list only after that.
    function await(wait_for::Function)
        while (task = lock(() -> get(tasks, 1, nothing), guard)) !== nothing
            wait_for(task)
            lock(() -> popfirst!(tasks), guard)
        end
    end
    try
        lock(refill, guard)
        await(wait)
    catch error
        ending[] = true
        await(settle)
        error isa TaskFailedException ? throw(error.task.exception) : rethrow()
    end
end
