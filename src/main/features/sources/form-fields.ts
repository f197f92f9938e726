import { z } from 'zod'
import type { FormField } from '@shared/api/sources'

interface Property {
  type?: string | string[]
  title?: string
  description?: string
  unit?: string
  upFront?: boolean
  labels?: Record<string, string>
  enum?: (string | number)[]
  minimum?: number
  exclusiveMinimum?: number
  maximum?: number
  anyOf?: Property[]
}

function toField(key: string, outer: Property): FormField[] {
  const property = { ...outer.anyOf?.[0], ...outer }
  if (property.title === undefined) return []
  const types = [property.type, ...(outer.anyOf ?? []).map(({ type }) => type)].flat()
  const choices = property.enum?.map((value) => ({ value, label: property.labels?.[value] ?? String(value) }))
  const plainKind = types.includes('boolean') ? 'flag' : types.includes('string') ? 'text' : 'number'
  return [
    {
      key,
      label: property.title,
      hint: property.description,
      unit: property.unit,
      upFront: property.upFront,
      kind: choices ? 'choice' : plainKind,
      choices,
      min: property.minimum ?? property.exclusiveMinimum,
      max: property.maximum,
      nullable: types.includes('null'),
    },
  ]
}

/** The inputs for a flat object schema, so that settings are declared once. */
export function formFields(schema: z.ZodType): FormField[] {
  const { properties = {} } = z.toJSONSchema(schema, { unrepresentable: 'any' }) as {
    properties?: Record<string, Property>
  }
  return Object.entries(properties).flatMap(([key, property]) => toField(key, property))
}
