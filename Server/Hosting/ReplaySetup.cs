using PetNMA.Server.Dashboard;
using PetNMA.Server.Replay;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Hosting;

internal static class ReplaySetup
{
    public static void AddReplay(this IServiceCollection services) =>
        services.AddSingleton<ReplayGate>().AddSingleton<Laps>().AddSingleton<Replays>().AddSingleton<Timelines>().AddScoped<IRunHistory, RunHistory>();
}
