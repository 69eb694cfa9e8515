namespace PetNMA.Server.Storage;

/// <summary>The store turned a commit away, because another server has claimed the run.</summary>
internal sealed class FencedException(Exception cause) : Exception("The run has another owner.", cause);
