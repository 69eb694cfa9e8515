namespace PetNMA.Browser.Tests.Fixtures;

internal static class Chromium
{
    // The headless shell starts several times faster than the full browser, which draws its own window even when headless.
    private static readonly string[] Names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome"];

    private static readonly string? Executable = Names.Select(name => ThisComputer.Find(name)).FirstOrDefault(found => found is not null);

    public static string? ReasonToSkip => ThisComputer.ReasonToSkip(Executable, "Chromium");

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = ThisComputer.Require(Executable, "Chromium"),
        Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
    });
}
