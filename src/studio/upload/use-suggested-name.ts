import { useQuery } from "@tanstack/react-query";
import { fetchSummary } from "../api/operations.js";
import { useDebounced } from "../ui/use-debounced.js";
import { bareName, suggestName } from "./suggest-name.js";

const OTHER_LETTERS = /(?![a-zß])\p{L}/iu;

const isInOtherScript = (text: string): boolean => OTHER_LETTERS.test(text.normalize("NFKD"));

/** A name in Latin letters loses too much of a file name in another script, so that becomes the title. */
export function titleOfFile(fileName: string): string {
  return isInOtherScript(fileName) ? bareName(fileName) : "";
}

/** The tables that spell other scripts in Latin letters are large, so they load only when needed. */
function useLatinName(text: string): string {
  const isForeign = isInOtherScript(text);
  const { data } = useQuery({
    queryKey: ["latin"],
    queryFn: () => import("any-ascii"),
    enabled: isForeign,
    structuralSharing: false,
  });
  if (!isForeign) return suggestName(text);
  return data ? suggestName(data.default(text)) : "";
}

/** Titles that sound alike give one name, so a template with another title keeps its name to itself. */
async function nameForTitle(plain: string, title: string): Promise<string> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? plain : `${plain}-${number}`;
    const holder = await fetchSummary({ name });
    if (!holder || holder.title === title) return name;
  }
}

interface Suggestion {
  name: string;
  /** The name that it would be, if a template with another title did not have that. */
  taken?: string;
  isPending: boolean;
}

export function useSuggestedName(title: string, fileName: string): Suggestion {
  const plain = useLatinName(title || fileName);
  const isAsked = title !== "" && plain !== "";
  const isSettled = useDebounced(title) === title;
  const { data: name = plain, isPending } = useQuery({
    queryKey: ["taken", plain, title],
    queryFn: () => nameForTitle(plain, title),
    enabled: isAsked && isSettled,
    gcTime: 0,
  });
  return { name, taken: name === plain ? undefined : plain, isPending: isAsked && isPending };
}
