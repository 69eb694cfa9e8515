using System.CommandLine;
using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using PetNMA.Server.Access;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

internal static class ServeCommand
{
    public const string Name = "serve";

    public static Command Create(Terminal terminal)
    {
        var urls = new Option<string?>("--urls") { HelpName = "URLS", Description = $"Where to listen, with ; between several. Default: {WebServer.DefaultUrl}." };
        var data = new Option<string?>("--data") { HelpName = "DIR", Description = "Where the server keeps its files. Default: petnma, in the user's data folder." };
        var shop = new Option<string?>("--shop") { HelpName = "SHOP", Description = $"The shop that the demo runs. {Inputs.ShopHelp}" };
        var settings = new Argument<string[]>("settings") { Description = "Any setting, such as --PetNMA:Search:Budget=0.5." };
        var command = new Command(Name, "Runs the server and its dashboard. This is also what no command does.") { urls, data, shop, settings };
        var shopFlags = new ShopFlags(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            StoreWarmUp.Begin();
            string[] arguments = [.. Settings(parsed.GetValue(settings) ?? []), .. parsed.GetValue(urls) is { } given ? [$"--urls={given}"] : Array.Empty<string>()];
            var demoShop = parsed.GetValue(shop) is { } name ? shopFlags.Read(parsed, name).Shop
                : shopFlags.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } idle ? throw InputErrors.Only(idle.Name, "needs --shop")
                : null;
            var folder = DataFolder.Open(parsed.GetValue(data) ?? DataFolder.DefaultPath);
            await using var app = WebServer.Build(arguments, folder, demoShop);
            if (await StartAsync(app, cancellation))
            {
                Welcome(app, folder, terminal.Output);
                await app.WaitForShutdownAsync(cancellation);
            }

            return 0;
        });
        return command;
    }

    /// <summary>The framework would pass over a misspelt option in silence, so only what looks like a setting gets through.</summary>
    private static IEnumerable<string> Settings(string[] words)
    {
        for (var position = 0; position < words.Length; position++)
        {
            var (word, name) = (words[position], words[position].Split('=')[0]);
            if (!word.StartsWith("--", StringComparison.Ordinal) || !(name.Contains(':', StringComparison.Ordinal) || name == "--environment"))
            {
                throw InputErrors.Only(Name, UserText.Unknown("option", name, ["--urls", "--data", "--shop"]));
            }

            yield return word != name ? word
                : ++position < words.Length ? $"{name}={words[position]}"
                : throw InputErrors.Only(UserText.Printable(name), "needs a value");
        }
    }

    /// <summary>False if it was told to stop before it was up.</summary>
    internal static async Task<bool> StartAsync(WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
            return true;
        }
        catch (OperationCanceledException) when (app.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return false;
        }
        catch (Exception failure) when (failure is not OperationCanceledException && CameFromListening(failure))
        {
            throw InputErrors.Only("--urls", $"cannot listen there: {failure.Message.ReplaceLineEndings(" ")}");
        }
        catch (Exception failure) when (failure is IOException or SocketException or UnauthorizedAccessException)
        {
            throw InputErrors.Only(Name, $"cannot start: {failure.Message}");
        }
        finally
        {
            if (!app.Lifetime.ApplicationStarted.IsCancellationRequested)
            {
                // Otherwise the host logs the end of each part that had started as a crash.
                app.Lifetime.StopApplication();
            }
        }
    }

    /// <summary>Kestrel throws the same types as any other part of the server, so only the origin tells.</summary>
    private static bool CameFromListening(Exception failure) =>
        new StackTrace(failure).GetFrames().Any(frame => frame.GetMethod()?.Module.Assembly == typeof(KestrelServerOptions).Assembly);

    private static void Welcome(WebApplication app, DataFolder data, TextWriter output)
    {
        // "Every address" is not one that a browser can open.
        var address = new UriBuilder(app.Urls.First());
        address.Host = address.Host is "0.0.0.0" or "[::]" ? "localhost" : address.Host;
        var site = address.Uri.GetLeftPart(UriPartial.Authority);
        var keys = app.Services.GetRequiredService<KeyRing>();
        if (keys.Printable is { } key)
        {
            output.WriteLine($"PetNMA Live is running. Open {site}{SignIn.Path}?key={Uri.EscapeDataString(key)}");
            output.WriteLine($"That link signs you in as the operator; its key is kept in {data.OperatorKeyFile}");
            output.WriteLine(keys.IsViewingOpen ? $"To watch without signing in: {site}" : $"A display needs the viewer key: {site}/display?key=KEY");
        }
        else
        {
            output.WriteLine($"PetNMA Live is running. Open {site}");
            output.WriteLine("To make changes, sign in there with the key of the setting PetNMA:Access:OperatorKey.");
        }

        output.WriteLine("Ctrl+C stops the server.");
    }
}
