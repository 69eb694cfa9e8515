using Microsoft.AspNetCore.SignalR;
using PetNMA.Client;
using PetNMA.Server.Access;
using PetNMA.Server.Api;
using PetNMA.Server.Api.OpenApi;
using PetNMA.Server.Clock;
using PetNMA.Server.Cluster;
using PetNMA.Server.Dashboard;
using PetNMA.Server.Demos;
using PetNMA.Server.Duties;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Server.Integrations.Webhooks;
using PetNMA.Server.Searches;
using PetNMA.Server.Settings;
using PetNMA.Server.Status;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Hosting;

/// <summary>Puts the server together.</summary>
internal static class WebServer
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <param name="arguments">Settings in the framework's command-line form.</param>
    /// <param name="demoShop">Runs as the demo, also when the settings switch the built-in one off.</param>
    /// <param name="adjust">Lets a test put in its own clock or server.</param>
    public static WebApplication Build(string[] arguments, DataFolder data, Shop? demoShop = null, Action<WebApplicationBuilder>? adjust = null)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = arguments,
            ApplicationName = typeof(WebServer).Assembly.GetName().Name,

            // The settings file and the assets lie beside the program, wherever it is started from.
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.WebHost.UseStaticWebAssets();
        if (!NamesAnAddress(builder.Configuration))
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        var settings = ServerSettings.From(builder.Configuration);
        builder.Services.AddSingleton(settings).AddSingleton(data).AddSingleton(TimeProvider.System);
        builder.Services.AddSingleton(settings.Access).AddSingleton(settings.Engine).AddSingleton(settings.Retention);
        builder.Services.AddSingleton(new StoreSharing(IsShared: settings.Cluster is not null));
        builder.Services.AddAccess(new KeyRing(settings.Access.Keys, data), data);
        builder.Services.AddStorage(data);
        builder.Services.AddMqtt(settings.Mqtt);
        builder.Services.AddWebhooks(settings.Webhooks);
        builder.Services.AddObservability(settings.Otlp, data);
        builder.Services.AddReplay();
        builder.Services.AddWhatIf();
        builder.Services.AddStudies();
        builder.Services.AddForecasts();
        AddRuns(builder.Services, settings.Cluster, demoShop ?? (settings.DemoEnabled ? BuiltInShops.Load(Demo.DefaultShop) : null));
        AddFaces(builder.Services);
        adjust?.Invoke(builder);

        var app = builder.Build();
        settings.Proxy.Apply(app);
        app.Use(SecurityHeaders.AddAsync).UseNotFoundPage();
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/api"), api => api.UseExceptionHandler().UseStatusCodePages());
        app.UseRouting().UseAccess();
        app.MapHealth().AllowAnonymous();
        app.MapObservability();
        app.MapOpenApi();
        app.MapSignIn();
        app.MapForecastRoutes();
        app.MapRunRoutes();
        app.MapRunFileRoutes();
        app.MapWhatIfRoutes();
        app.MapShopRoutes();
        app.MapStudyRoutes();
        app.MapHub<LiveHub>(LiveHub.Path).RequireAuthorization(AccessSetup.Viewer);
        CompileOnce(((IEndpointRouteBuilder)app).DataSources);
        app.MapStaticAssets().AllowAnonymous();
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(circuits => circuits.ContentSecurityFrameAncestorsPolicy = null)
            .RequireAuthorization(AccessSetup.Viewer);
        return app;
    }

    // Routing and authorisation each ask for the routes, which are compiled anew for each. A composite remembers them.
    private static void CompileOnce(ICollection<EndpointDataSource> sources)
    {
        var remembered = new CompositeEndpointDataSource([.. sources]);
        sources.Clear();
        sources.Add(remembered);
    }

    private static bool NamesAnAddress(ConfigurationManager configuration) =>
        configuration.GetSection("Kestrel:Endpoints").Exists()
        || !string.IsNullOrEmpty(configuration[WebHostDefaults.ServerUrlsKey] + configuration[WebHostDefaults.HttpPortsKey] + configuration[WebHostDefaults.HttpsPortsKey]);

    private static void AddRuns(IServiceCollection services, ClusterSettings? cluster, Shop? demoShop)
    {
        services.AddSingleton<GuardedSearch>().AddSingleton<RunServices>().AddSingleton<RunLoops>();
        if (cluster is null)
        {
            services.AddSingleton<LoneHost>().AddSingleton<RunHost>(provider => provider.GetRequiredService<LoneHost>()).AddHostedService(provider => provider.GetRequiredService<LoneHost>());
        }
        else
        {
            services.AddCluster(cluster);
        }

        if (demoShop is not null)
        {
            services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Demo>(provider, demoShop));
            services.AddHostedService(provider => provider.GetRequiredService<Demo>()).AddSingleton<IDuty>(provider => provider.GetRequiredService<Demo>());
        }

        _ = cluster is null ? services.AddHostedService<LocalDuties>() : services.AddClusterDuties();
        services.AddHostedService<FaultWarmUp>();
    }

    /// <summary>The API, the hub and the pages.</summary>
    private static void AddFaces(IServiceCollection services)
    {
        services.AddProblemDetails().ConfigureHttpJsonOptions(options => WireJson.Configure(options.SerializerOptions));
        services.AddApiDocument();
        services.AddSignalR()
            .AddHubOptions<LiveHub>(hub => hub.AddFilter<HubGuard>())
            .AddJsonProtocol(options => WireJson.Configure(options.PayloadSerializerOptions))
            .AddMessagePackProtocol(options => options.SerializerOptions = JsonShapedMessagePack.Options);
        services.AddSingleton<HubLifetimeManager<LiveHub>, FrameSender>();
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddScoped<IRunViewer, RunViewer>().AddScoped<IRunOperator, RunOperator>().AddScoped<IRaceOperator, RunOperator>();
        services.AddScoped<IFloorReporter, RunOperator>();
        services.AddDashboard();
    }
}
