"""What the tests against chance and of stability show, in words that name nobody."""

from fractions import Fraction

from ifcs.analysis.chance.envelope import SIGNIFICANT, Chance
from ifcs.analysis.chance.stability import Stability
from ifcs.analysis.motifs.discovery import Finding, Findings
from ifcs.model.community import Community
from ifcs.wording import counted, percent

UNUSUAL = Fraction(3, 20)
SHUFFLE_IN_WORDS = "A shuffle rewires the edges at random, and keeps each vertex's number of neighbours: its degree."
COPIES_IN_WORDS = "It also parts what is listed twice, so the copies alone can make the real graph stand out."


def chance_in_words(chance: Chance, community: Community) -> str:
    p = chance.p(community)
    rivals = int(p * (1 + chance.shuffles)) - 1
    evidence = (
        f"{f'{rivals:,}' if rivals else 'none'} of {counted(chance.shuffles, 'shuffled graph')}"
        f" {'have' if rivals > 1 else 'has'} a community that stands out as much (p = {float(p):.2g})"
    )
    if p <= SIGNIFICANT:
        return f"This is hard to put down to chance, though the test cannot say why: {evidence}."
    if SIGNIFICANT * (1 + chance.shuffles) < 1:
        return f"These are too few shuffles to rule out chance: {evidence}."
    return f"This {'is unusual, but could still' if p <= UNUSUAL else 'could well'} be chance: {evidence}."


def instances_in_words(chance: Chance) -> str:
    real, least, most = chance.instances, min(chance.shuffled_instances), max(chance.shuffled_instances)
    if chance.is_count_fixed:
        return f"The degrees alone fix the motif's {counted(real, 'instance')}, so that count shows nothing."
    compared = "more than in any shuffle" if real > most else "fewer than in any shuffle" if real < least else ""
    spread = f"{least:,} to {most:,}" if least < most else f"{least:,} in each"
    return f"The motif has {counted(real, 'instance')}, {compared or 'within the range of the shuffles'} ({spread})."


def stability_in_words(steady: Stability) -> str:
    shares, trials = list(steady.kept.values()), counted(steady.trials, "trial", "trials")
    certain, opening = shares.count(1), f"With {100 * steady.drop:g}% of the edges dropped at random,"
    if certain == len(shares):
        return f"{opening} every member stays throughout {trials}."
    return (
        f"{opening} {f'{certain:,}' if certain else 'none'} of {counted(len(shares), 'member')}"
        f" {'stay' if certain > 1 else 'stays'} throughout {trials},"
        f" and the least steady stays in {percent(min(shares))} of them."
    )


def standing_in_words(finding: Finding) -> str:
    """Whether a finding of `discover` stands out, briefly enough for a card."""
    if not finding.shuffles:
        return "Not tested against chance."
    as_good = finding.shuffles_as_good
    verdict = "Stands out" if finding.stands_out else "Could be chance" if as_good else "Not settled"
    return f"{verdict}: matched by {f'{as_good:,}' if as_good else 'none'} of {counted(finding.shuffles, 'shuffle')}."


def allowance_in_words(found: Findings) -> str:
    if not any(each.shuffles for each in found):
        return ""
    motifs = counted(found.tried + found.skipped, "motif")
    rule = f"To stand out among {motifs}, a finding must beat every one of many shuffles."
    is_cut = any(each.stands_out is None for each in found)
    return f"{rule} One that is not settled needs more of them than the time allowed." if is_cut else rule
