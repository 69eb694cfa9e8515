namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>A test that is skipped where Chromium is missing, except in CI.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.ReasonToSkip;
}
