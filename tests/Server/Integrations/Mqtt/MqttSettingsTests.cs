using System.Text;
using Microsoft.Extensions.Configuration;
using PetNMA.Server.Hosting;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

public sealed class MqttSettingsTests
{
    private const string Broker = "Broker=mqtt://127.0.0.1";

    [Fact]
    public void It_is_off_without_a_broker_and_the_port_follows_the_scheme()
    {
        Assert.Null(Read("Prefix=works"));
        Assert.Equal(["mqtt://127.0.0.1:1883", "mqtts://[::1]:8883"], new[] { Broker, "Broker=mqtts://[::1]" }.Select(broker => Read(broker)!.Address));
    }

    [Theory]
    [InlineData("Broker=127.0.0.1:1883", "Broker: is not an address")]
    [InlineData("Broker=mqtt://cell:s3cret@127.0.0.1", "Broker: may not hold a user name")]
    [InlineData("Password=s3cret", "Password: needs PetNMA:Mqtt:UserName")]
    [InlineData("Prefix=works/#", "Prefix: is not the start of a topic")]
    [InlineData("Version=4", "Version: is not 5 or 3.1.1")]
    [InlineData("CaFile=missing.pem", "CaFile: cannot be read")]
    [InlineData("KeyFile=own.key", "Broker: must begin with mqtts://")]
    [InlineData("Signals:A:Topic=cell/m{machine}", "Signals:A:Topic: {machine}, + and # must each be a whole level")]
    [InlineData("Signals:A:Topic=cell/+", "Signals:A: must name the machine in one way")]
    [InlineData("Signals:A:Topic=cell/+", "Signals:A:Run: is missing")]
    [InlineData("Signals:A:Up=down", "Signals:A:Up: \"down\" is under Down too")]
    [InlineData("Signals:A:Feild=mode", "did you mean PetNMA:Mqtt:Signals:A:Field?")]
    public void A_bad_setting_is_named_and_no_password_is_quoted(string setting, string problem)
    {
        var refusal = Assert.Throws<RefusalException>(() => Read(Broker, setting));

        Assert.Contains(problem, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Machine=Saw Down=0 Up=1", " 0.0\r\n", "Saw Down ")]
    [InlineData("Machine=Saw", "\"UP\"", "Saw Up ")]
    [InlineData("Machine=Saw Field=tags.1.v Down=true Up=false", """{"tags": [{"v": false}, {"v": true}]}""", "Saw Down ")]
    [InlineData("Machine=Saw Field=d.DB1.State Down=* Up=run", """{"d": {"DB1.State": "jam"}}""", "Saw Down ")]
    [InlineData("MachineField=id Machines:17=Mill Field=s RepairField=eta", """{"id": 17, "s": "down", "eta": "12.300000191"}""", "Mill Down 12.3")]
    [InlineData("MachineField=id Field=s RepairField=eta", """{"id": "Mill", "s": "down", "eta": 0}""", "Mill Down ")]
    [InlineData("Machine=Saw Field=s", """{"s": "idle"}""", "s: \"idle\" means neither down (down) nor up (up)")]
    [InlineData("Machine=Saw Field=s Up=*", """{"s": null}""", "s: is missing, or is not a single value")]
    [InlineData("Machine=Saw Field=s RepairField=eta", """{"s": "down", "eta": "1,5"}""", "eta: \"1,5\" is not a number")]
    public void A_map_reads_what_a_controller_sends(string settings, string payload, string expected)
    {
        var map = Read([Broker, .. $"Topic=cell Run=demo {settings}".Split(' ').Select(setting => $"Signals:A:{setting}")])!.Signals.Single();

        string outcome;
        try
        {
            var report = map.Read("cell", Encoding.UTF8.GetBytes(payload));
            outcome = FormattableString.Invariant($"{report.Machine} {report.State} {report.Repair}");
        }
        catch (RefusalException refusal)
        {
            outcome = refusal.Message;
        }

        Assert.Equal(expected, outcome);
    }

    private static MqttSettings? Read(params string[] settings) =>
        ServerSettings.From(new ConfigurationBuilder().AddCommandLine([.. settings.Select(setting => $"--PetNMA:Mqtt:{setting}")]).Build()).Mqtt;
}
