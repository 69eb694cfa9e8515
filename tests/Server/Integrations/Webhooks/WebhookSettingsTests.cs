using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;
using PetNMA.Server.Hosting;
using PetNMA.Server.Integrations.Webhooks;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Integrations.Webhooks;

public sealed class WebhookSettingsTests
{
    // The test vector of Standard Webhooks' reference libraries.
    private const string Secret = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";
    private const string Signature = "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=";

    [Fact]
    public void The_signature_is_that_of_Standard_Webhooks_with_one_for_each_secret()
    {
        Assert.Equal(Signature, Sign(Secret));
        Assert.Matches($@"^v1,\S{{44}} {Regex.Escape(Signature)}$", Sign($"whsec_{new string('A', 32)} {Secret}\n"));

        static string Sign(string secrets) => WebhookSigner.From(secrets)!.Sign("msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, """{"test": 2432232314}"""u8.ToArray());
    }

    [Theory]
    [InlineData("erp:Url=", "erp:Url: needs an address")]
    [InlineData("erp:Url=ftp://127.0.0.1/hush", "erp:Url: needs an address")]
    [InlineData("erp:Url=http://ada:hush@127.0.0.1/", "erp:Url: cannot hold a user name or password")]
    [InlineData("erp:Secret=", "erp:Secret: needs whsec_")]
    [InlineData("erp:Secret=whsec_hush", "erp:Secret: needs whsec_")]
    [InlineData("erp:Secret=hushhushhushhushhushhushhushhush", "erp:Secret: needs whsec_")]
    [InlineData("erp:Events=fault", "\"fault\" is not one of machine.failed")]
    [InlineData("erp:Event=job.late", "did you mean PetNMA:Webhooks:erp:Events?")]
    [InlineData("Url=http://127.0.0.1/hush", "as in PetNMA:Webhooks:NAME:Url")]
    public void A_bad_setting_is_named_and_no_secret_is_quoted(string setting, string problem)
    {
        string[] settings = ["erp:Url=http://127.0.0.1/hush", $"erp:Secret={Secret}", setting];
        var configuration = new ConfigurationBuilder().AddCommandLine([.. settings.Select(text => $"--PetNMA:Webhooks:{text}")]).Build();

        var said = Assert.Single(Assert.Throws<RefusalException>(() => ServerSettings.From(configuration)).Problems);

        Assert.Contains(problem, said, StringComparison.Ordinal);
        Assert.DoesNotContain("hush", said, StringComparison.Ordinal);
    }
}
