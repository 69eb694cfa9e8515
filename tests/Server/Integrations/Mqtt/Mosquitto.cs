using System.Collections.Concurrent;
using System.Diagnostics;
using MQTTnet;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

/// <summary>A real broker on a free loopback port, which it keeps through a kill. It keeps nothing else.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("petnma-mosquitto-");
    private readonly ConcurrentQueue<string> log = new();
    private Process? process;

    public static string? ReasonToSkip => ThisComputer.ReasonToSkip(Find("mosquitto"), "Mosquitto");

    public int Port { get; } = ThisComputer.FreePort();

    public string Address => $"mqtt://127.0.0.1:{Port}";

    /// <summary>The lines that say what a client sent and was sent.</summary>
    public IEnumerable<string> Log => log;

    /// <summary>Gives the file's path.</summary>
    public string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    public async Task<string> WritePasswordFileAsync(string user, string password)
    {
        var path = Write("passwords", $"{user}:{password}\n");
        using var hashing = Process.Start(Require("mosquitto_passwd"), ["-U", path]);
        await hashing.WaitForExitAsync();
        return path;
    }

    /// <param name="settings">Lines of mosquitto.conf, for its one listener.</param>
    public async Task StartAsync(string settings = "allow_anonymous true")
    {
        // Started by root it would become another user, who may not read the folder.
        var file = Write("mosquitto.conf", $"user {Environment.UserName}\nlog_type all\nlistener {Port} 127.0.0.1\n{settings}\n");
        log.Clear();
        process = Process.Start(new ProcessStartInfo(Require("mosquitto"), ["-c", file]) { RedirectStandardError = true })!;
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        for (var waited = Stopwatch.StartNew(); !log.Any(line => line.EndsWith(" running", StringComparison.Ordinal)); await Task.Delay(5))
        {
            Assert.False(process.HasExited || waited.Elapsed > TimeSpan.FromMinutes(1), $"Mosquitto did not start:\n{string.Join('\n', log)}");
        }
    }

    public MqttClientOptionsBuilder ClientOptions() => new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", Port);

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Kill();
        folder.Delete(recursive: true);
    }

    private static string Require(string program) => ThisComputer.Require(Find(program), program);

    // Debian puts the broker where an ordinary user's PATH does not look.
    private static string? Find(string program) => ThisComputer.Find(program, "/usr/sbin");
}
