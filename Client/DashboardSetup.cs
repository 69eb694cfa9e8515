using Microsoft.Extensions.DependencyInjection;
using PetNMA.Client.Access;
using PetNMA.Client.Shell;
using Radzen;

namespace PetNMA.Client;

internal static class DashboardSetup
{
    /// <summary>Adds what the pages need besides a run viewer, a run operator and a time provider.</summary>
    public static IServiceCollection AddDashboard(this IServiceCollection services) => services
        .AddRadzenComponents()
        .AddScoped<BrowserModules>()
        .AddScoped<OperatorActions>();
}
