using PetNMA.Simulation.Runs;

namespace PetNMA.Simulation.Tests.Runs;

public class AgendaTests
{
    // Less than a group, exactly one, one more, and several levels of groups.
    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(150)]
    public void It_finds_what_a_scan_of_every_machine_finds(int machines)
    {
        var (random, agenda) = (new Random(machines), new Agenda(machines));
        var steps = Enumerable.Repeat((At: SimTime.Never, Step: Step.End), machines).ToArray();
        for (var change = 0; change < 1000; change++)
        {
            var machine = random.Next(machines);
            steps[machine] = (new SimTime((change / 20) + random.Next(4)), (Step)random.Next(4));
            agenda.Set(machine, steps[machine].At, steps[machine].Step);
            var (at, step) = steps.Min();
            int[] due = [.. Enumerable.Range(0, machines).Where(each => steps[each] == (at, step))];

            Assert.Equal((at, true, due[0]), (agenda.NextAt, agenda.IsNext(at, step, out var first), first));
            Assert.Equal(due, agenda.AllNext(at, step, new int[machines]).ToArray());
            Assert.True(agenda.AllNext(at + SimTime.Tick, step, new int[machines]).IsEmpty);
        }
    }
}
