using System.Net;

namespace PetNMA.Server.Access;

/// <summary>What an administrator should know and no journal holds.</summary>
internal sealed partial class AccessLog(ILogger<AccessLog> logger)
{
    private readonly ILogger logger = logger;

    [LoggerMessage(LogLevel.Information, "Run {RunId} was deleted by {Name}.")]
    public partial void RunDeleted(string runId, string name);

    [LoggerMessage(LogLevel.Information, "The keys have changed.")]
    public partial void KeysChanged();

    [LoggerMessage(LogLevel.Error, "The keys stay as they were: {Problem}")]
    public partial void KeysKept(string problem);

    [LoggerMessage(LogLevel.Warning, "{Address} has tried too many wrong keys, and no key is taken from it for up to a minute.")]
    public partial void Guessing(IPAddress address);
}
