import { z } from 'zod'

// The content policy forbids eval, which zod would otherwise try as each schema is made.
z.config({ jitless: true })
