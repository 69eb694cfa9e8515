using PetNMA.Simulation.Shops;
using StackExchange.Redis;

namespace PetNMA.Server.Cluster;

/// <summary>The one connection to Redis. It must work at the start, and mends itself from then on.</summary>
internal sealed class RedisLink : IDisposable
{
    public RedisLink(ClusterSettings settings)
    {
        try
        {
            Options = ConfigurationOptions.Parse(settings.Redis);
            (Options.AbortOnConnectFail, Options.ConnectRetry, Options.ReconnectRetryPolicy) = (true, 1, new LinearRetry(500));
            Connection = ConnectionMultiplexer.Connect(Options);
        }
        catch (ArgumentException)
        {
            // The library's own words could quote a password.
            throw InputErrors.Only(ClusterSettings.RedisName, "is neither host:port nor a StackExchange.Redis connection string");
        }
        catch (RedisConnectionException failure)
        {
            var cause = failure.FailureType == ConnectionFailureType.AuthenticationFailure ? "refuses the user or the password" : "cannot be reached";
            throw InputErrors.Only(ClusterSettings.RedisName, $"Redis at {Address} {cause}");
        }
    }

    public ConfigurationOptions Options { get; }

    public IConnectionMultiplexer Connection { get; }

    public string Address => string.Join(", ", Options.EndPoints.Select(EndPointCollection.ToString));

    public void Dispose() => Connection.Dispose();
}
