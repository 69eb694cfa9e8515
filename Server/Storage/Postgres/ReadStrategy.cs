using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>Asks once more, since a pooled connection may date from before a restart, and then refuses in words for users.</summary>
internal sealed class ReadStrategy(DbContext context, IStoreDatabase database) : IExecutionStrategy
{
    // True would make EF Core buffer each whole result. Only the start of a query is tried again.
    public bool RetriesOnFailure => false;

    public TResult Execute<TState, TResult>(TState state, Func<DbContext, TState, TResult> operation, Func<DbContext, TState, ExecutionResult<TResult>>? verifySucceeded)
    {
        for (var isLast = false; ; isLast = true)
        {
            try
            {
                return operation(context, state);
            }
            catch (Exception failure) when (database.TroubleOf(failure) is { } cause)
            {
                if (isLast)
                {
                    throw new RefusalException(Refusal.Unavailable, $"Nothing can be read from the store, because {cause}.");
                }
            }
        }
    }

    public Task<TResult> ExecuteAsync<TState, TResult>(
        TState state,
        Func<DbContext, TState, CancellationToken, Task<TResult>> operation,
        Func<DbContext, TState, CancellationToken, Task<ExecutionResult<TResult>>>? verifySucceeded,
        CancellationToken cancellationToken = default) => operation(context, state, cancellationToken);
}
