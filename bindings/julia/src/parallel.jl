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
only did the asking might have to share its thread with a long evaluation. For the same reason none
waits for its turn to ask: the one that is asking asks again in its place.
"""
function in_flight(answer::Function, open_requests::Function)
    guard, tasks = Threads.SpinLock(), Task[]
    begun, ending, asks_due = Set{Int64}(), Threads.Atomic{Bool}(false), Threads.Atomic{Int}(0)
    function refill()
        batch = ending[] ? Request[] : open_requests()
        isempty(batch) && (ending[] = true)
        for request in filter(request -> request.id ∉ begun, batch)
            push!(begun, request.id)
            task = Threads.@spawn(work(request))
            lock(() -> push!(tasks, task), guard)
        end
    end
    function refill_or_delegate()
        due = Threads.atomic_add!(asks_due, 1) == 0 ? 1 : 0
        while due > 0
            refill()
            due = Threads.atomic_sub!(asks_due, due) - due
        end
    end
    function work(request::Request)
        try
            ending[] || answer(request)
            refill_or_delegate()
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
        refill_or_delegate()
        await(wait)
    catch error
        ending[] = true
        await(settle)
        error isa TaskFailedException ? throw(error.task.exception) : rethrow()
    end
end
