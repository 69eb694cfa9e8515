using System.CommandLine;
using System.Reflection;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Configuration;
using PetNMA.Server.Api;
using PetNMA.Server.Cli;
using PetNMA.Server.Hosting;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Promises;

/// <summary>Holds the names that neither the public API files nor the OpenAPI document hold.</summary>
public sealed class SurfaceTests
{
    [Fact]
    public void Commands_flags_settings_hub_methods_and_pages_are_those_that_were_promised()
    {
        var root = CommandLine.Parse(["--help"], new Terminal(TextWriter.Null, TextWriter.Null)).RootCommandResult.Command;
        string[] surface = [.. Commands(root, root.Name).Concat(Settings()).Concat(HubMethods()).Concat(Pages()).Order(StringComparer.Ordinal)];
        var file = Checkout.PathOf("tests/Server/Promises/surface.txt");
        var promised = File.ReadAllLines(file);

        // Renewing only adds: a promise is not taken back by running a command.
        var gone = promised.Except(surface).ToList();
        Assert.True(gone is [], $"These were promised, and must keep working:\n{string.Join('\n', gone)}");
        if (Environment.GetEnvironmentVariable("PETNMA_RENEW") == "1")
        {
            File.WriteAllText(file, string.Join('\n', surface) + '\n');
            return;
        }

        var added = surface.Except(promised).ToList();
        Assert.True(added is [], $"These are new. To promise them: dotnet test tests/Server -c Release --filter SurfaceTests -e PETNMA_RENEW=1\n{string.Join('\n', added)}");
    }

    private static IEnumerable<string> Commands(Command command, string line) =>
    [
        $"command {string.Join(' ', command.Arguments.Select(argument => $"<{argument.Name}>").Prepend(line))}",
        .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Select(flag => $"flag {line} {flag}"),
        .. command.Subcommands.SelectMany(inner => Commands(inner, $"{line} {inner.Name}")),
    ];

    /// <summary>Whatever the server asks its configuration for, once each optional part is switched on.</summary>
    private static IEnumerable<string> Settings()
    {
        var spy = new SettingsSpy();
        spy.Set("PetNMA:Access:Operators:NAME", "x");
        spy.Set("PetNMA:Mqtt:Broker", "mqtt://localhost");
        spy.Set("PetNMA:Mqtt:Signals:NAME:Machines:NAME", "x");
        spy.Set("OTEL_EXPORTER_OTLP_ENDPOINT", "http://localhost");
        spy.Set("PetNMA:Webhooks:NAME:Url", "no address");
        using var configuration = new ConfigurationRoot([spy]);

        // The refusal comes last, after every setting has been read.
        Assert.Throws<RefusalException>(() => ServerSettings.From(configuration));
        return spy.Asked.Where(name => !spy.Asked.Any(other => other.StartsWith($"{name}:", StringComparison.Ordinal))).Select(name => $"setting {name}");
    }

    private static IEnumerable<string> HubMethods() =>
        from method in typeof(LiveHub).GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        where !method.IsVirtual
        select $"hub {LiveHub.Path} {method.Name}({string.Join(", ", method.GetParameters().Select(parameter => parameter.Name))})";

    private static IEnumerable<string> Pages() =>
        typeof(PetNMA.Client.App).Assembly.GetTypes().SelectMany(type => type.GetCustomAttributes<RouteAttribute>()).Select(route => $"page {route.Template}");

    private sealed class SettingsSpy : ConfigurationProvider
    {
        public HashSet<string> Asked { get; } = [];

        public override bool TryGet(string key, out string? value)
        {
            Asked.Add(key);
            return base.TryGet(key, out value);
        }
    }
}
