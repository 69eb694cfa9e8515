using PetNMA.Server.Dashboard;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Replay;

internal static class ReplaySetup
{
    public static void AddReplay(this IServiceCollection services) =>
        services.AddSingleton<ReplayGate>().AddSingleton<Laps>().AddSingleton<Replays>().AddSingleton<Timelines>().AddScoped<IRunHistory, RunHistory>();
}
