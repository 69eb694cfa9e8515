using PetNMA.Server.Cli;

namespace PetNMA.Server.Tests.Cli;

public class CommandLineTests
{
    [Theory]
    [InlineData("--help", "petnma [command]")]
    [InlineData("solve -h", "petnma solve <SHOP>...")]
    [InlineData("reschedule --help", "petnma reschedule <CASE>...")]
    [InlineData("simulate --help", "--fault <MACHINE@AT:REPAIR>")]
    public async Task Help_calls_the_program_petnma(string line, string expected)
    {
        var outcome = await Shell.Run(line.Split(' '));

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Contains(expected, outcome.Output);
    }

    [Theory]
    [InlineData("serve")]
    [InlineData("serve", "--urls", "http://127.0.0.1:0")]
    [InlineData("serve", "--PetNMA:Access:OperatorKey=x", "--shop", "fms05")]
    [InlineData("serve", "serve", "--PetNMA:Access:OperatorKey", "x")]
    [InlineData("petnma", "--version")]
    [InlineData("petnma", "-h")]
    public void No_command_means_serve(string command, params string[] arguments)
    {
        var parsed = CommandLine.Parse(arguments, new Terminal(TextWriter.Null, TextWriter.Null));

        Assert.Equal(command, parsed.CommandResult.Command.Name);
        Assert.True(parsed.Action?.ClearsParseErrors == true || UsageErrors.Of(parsed) is []);
    }

    [Theory]
    [InlineData("--url http://127.0.0.1:0", "unknown option \"--url\"; did you mean \"--urls\"?")]
    [InlineData("slove fms05", "unknown command \"slove\"; did you mean \"solve\"?")]
    [InlineData("solve", "SHOP is missing")]
    [InlineData("solve fms05 --tme-limit 3", "unknown option \"--tme-limit\"; did you mean \"--time-limit\"?")]
    [InlineData("solve fms05 --seed", "--seed")]
    [InlineData("solve fms05 --time-limit 0", "--time-limit: \"0\" is not a number from 0.001")]
    [InlineData("solve fms05 --time-limit 0,5", "--time-limit: \"0,5\" is not a number")]
    [InlineData("solve fms05 --time-limit NaN", "--time-limit: \"NaN\" is not a number")]
    [InlineData("solve fms05 --alpha 1.5", "--alpha: \"1.5\" is not a number from 0 to 1")]
    [InlineData("solve fms05 --threads 0", "--threads: \"0\" is not a whole number from 1")]
    [InlineData("solve fms05 --iterations -1", "--iterations: \"-1\" is not a whole number from 0")]
    [InlineData("solve fms05 --objective twt,flwo", "unknown objective \"flwo\"")]
    [InlineData("solve fms05 --objective 1", "choose from makespan, twt, weighted, late-jobs, flow, setup")]
    [InlineData("solve fms05 --algorithm luck", "--algorithm: unknown value \"luck\"; choose from memetic")]
    [InlineData("solve fms03", "fms03: no such file, and no such built-in shop (example, factory, fms01, ")]
    [InlineData("solve \u001b[2J", "\\u001b[2J: no such file")]
    [InlineData("simulate fms05 fms06", "fms06")]
    public async Task Bad_usage_exits_with_2_and_says_why(string line, string expected) => (await Shell.Run(line.Split(' '))).AssertRefused(expected);
}
