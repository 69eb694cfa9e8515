namespace PetNMA.Browser.Tests.Fixtures;

internal static class Chromium
{
    // The headless shell starts several times faster than the full browser, which draws its own window even when headless.
    private static readonly string[] Names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>Null when there is none on PATH.</summary>
    public static string? Executable { get; } = Names
        .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    public static string? ReasonToSkip =>
        Executable is null && Environment.GetEnvironmentVariable("CI") != "true" ? "Chromium is not on PATH." : null;

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Executable ?? throw new FileNotFoundException("Chromium is not on PATH, and CI must not skip these tests."),
        Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
    });
}
