using Orleans;

namespace PetNMA.Server.Cluster;

/// <summary>
/// A run, or a race, wherever in the cluster its loop is. The key is the first lane's id. All that it takes and gives is
/// packed by <see cref="Wire"/>.
/// </summary>
[Alias("run")]
internal interface IRunGrain : IGrainWithStringKey
{
    [Alias("summarise")]
    Task<byte[]> SummariseAsync(string id);

    [Alias("read")]
    Task<byte[]> ReadAsync(string id);

    [Alias("execute")]
    Task<byte[]> ExecuteAsync(string id, byte[] command);

    /// <summary>Answers once all events so far are stored.</summary>
    [Alias("flush")]
    Task<byte[]> FlushAsync(string id);

    [Alias("describe-net")]
    Task<byte[]> DescribeNetAsync(string id);

    [Alias("save")]
    Task<byte[]> SaveAsync(string id);

    [Alias("delete")]
    Task<byte[]> DeleteAsync(string id);

    /// <summary>A snapshot, then every frame. It ends when the loop leaves this server, or at once if it is not here.</summary>
    [Alias("watch")]
    IAsyncEnumerable<byte[]> WatchAsync(string id, CancellationToken cancellation);
}
